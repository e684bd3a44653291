function nextSlot(query) {
  return query("SELECT max(slot) + 1 AS slot FROM bookings")[0].slot;
}
