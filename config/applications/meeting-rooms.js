// Runs when the first choice is taken: books the first free alternate, or else logs the request.
function bookAlternate({ room, day, start, minutes, title, alternates = [] }) {
  const isFree = time => query(
    "SELECT 1 FROM meetings WHERE room = ? AND day = ? AND start < ? AND finish > ?",
    room, time.day, time.start + minutes, time.start).length === 0;
  const free = alternates.map(time => ({ day, ...time })).find(isFree);

  return free
    ? [{ sql: "INSERT INTO meetings VALUES (?, ?, ?, ?, ?)", args: [room, free.day, free.start, free.start + minutes, title] }]
    : [{ sql: "INSERT INTO errors VALUES (?, ?, ?, ?, ?)", args: [room, day, start, start + minutes, title] }];
}
