-- Times are minutes after midnight.
CREATE TABLE meetings (room TEXT NOT NULL, day INTEGER NOT NULL, start INTEGER NOT NULL, finish INTEGER NOT NULL, title TEXT);
CREATE INDEX meetings_by_time ON meetings (room, day, start);

-- Requests for which no time was free, for a person to sort out.
CREATE TABLE errors (room TEXT, day INTEGER, start INTEGER, finish INTEGER, title TEXT);
