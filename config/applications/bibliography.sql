CREATE TABLE entries (
  key         TEXT NOT NULL UNIQUE,  -- Jones95, Jones95b, ...
  publication TEXT NOT NULL UNIQUE,  -- title, year and journal or book title, without case or punctuation
  type        TEXT NOT NULL,
  fields      TEXT NOT NULL,         -- every field, as a JSON object
  author      TEXT    AS (fields ->> 'author'),
  title       TEXT    AS (fields ->> 'title'),
  year        INTEGER AS (fields ->> 'year'),
  venue       TEXT    AS (coalesce(fields ->> 'journal', fields ->> 'booktitle'))
);
