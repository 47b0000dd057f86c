-- What version 2 adds to history-v1.sql: that day's digest, a diary entry and a plan.
PRAGMA user_version = 2;
CREATE TABLE digests (day INTEGER PRIMARY KEY, totals TEXT, longest_sit_s INTEGER, hours TEXT);
CREATE INDEX stale_digests ON digests (day) WHERE totals IS NULL;
CREATE TRIGGER placing_makes_a_digest_stale AFTER UPDATE OF day ON records BEGIN
    INSERT OR REPLACE INTO digests (day) SELECT new.day UNION SELECT old.day WHERE old.day IS NOT NULL;
END;
CREATE TABLE diary (day INTEGER PRIMARY KEY, pain INTEGER NOT NULL, note TEXT NOT NULL);
CREATE TABLE kept (name TEXT PRIMARY KEY, json TEXT NOT NULL);
INSERT INTO digests VALUES (20270115,
    '{"activity_s":[0,20,20,0,20,0,0,0,0,0],"good_s":25,"poor_s":15,"slouches":1,"buzzes":1,"answered":1,"answer_s":0,"steps":37}',
    20,
    '[' || replace(hex(zeroblob(9)), '00', '{"good_s":0,"poor_s":0,"buzzes":0,"answered":0},')
        || '{"good_s":25,"poor_s":15,"buzzes":1,"answered":1}'
        || replace(hex(zeroblob(14)), '00', ',{"good_s":0,"poor_s":0,"buzzes":0,"answered":0}') || ']');
INSERT INTO diary VALUES (20270115, 3, 'Stiff');
INSERT INTO kept VALUES ('plan', '{"goals":[["2027-01-10",{"upright_percent":80,"steps":4000,"longest_sit_min":45}]],
    "look":{"hair":"Bun","cloth":"Plum","worn":65534},"adaptive":false,"changed_on":"2027-01-12",
    "changes":[{"date":"2027-01-12","kind":"Sooner","from":30,"to":20,"why":"Well done.","undone_on":null}]}');
