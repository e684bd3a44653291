// Takes each field from the side that changed it. If both did, the lower value wins.
const merged = {};
for (const field of Object.keys(base)) {
  const changed = values.map(doc => doc[field]).filter(value => value !== base[field]);
  merged[field] = changed.length > 0 ? changed.sort()[0] : base[field];
}
return merged;
