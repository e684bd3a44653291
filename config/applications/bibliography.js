// Runs when an entry's key is taken, or its publication is already there.
function addEntry(entry) {
  const [twin] = query("SELECT key, fields FROM entries WHERE publication = ?", entry.publication);
  if (twin) {
    // The first entry keeps its key and its fields, and gains those that only the duplicate has.
    const fields = JSON.parse(twin.fields);
    const gained = Object.keys(entry.fields).filter(name => !Object.hasOwn(fields, name));
    if (gained.length === 0) return [];
    for (const name of gained) fields[name] = entry.fields[name];
    return [{ sql: "UPDATE entries SET fields = ? WHERE key = ?", args: [JSON.stringify(fields), twin.key] }];
  }

  return [{
    sql: "INSERT INTO entries (key, publication, type, fields) VALUES (?, ?, ?, ?)",
    args: [freeKey(entry.key), entry.publication, entry.type, JSON.stringify(entry.fields)],
  }];
}

// Jones95b to Jones95z, then Jones95aa, and so on: the one after the last in use.
function freeKey(stem) {
  const [last] = query(
    "SELECT key FROM entries WHERE key BETWEEN ? AND ? ORDER BY length(key) DESC, key DESC LIMIT 1", stem + "a", stem + "{");
  return stem + (last ? successor(last.key.slice(stem.length)) : "b");
}

function successor(letters) {
  if (letters === "") return "a";
  const [rest, last] = [letters.slice(0, -1), letters.at(-1)];
  return last === "z" ? successor(rest) + "a" : rest + String.fromCharCode(last.charCodeAt(0) + 1);
}
