-- A history as version 1 writes it: a clock record at 09:00 CET on 2027-01-15, and one minute.
PRAGMA application_id = 1349283170;
PRAGMA user_version = 1;
CREATE TABLE logs (id INTEGER PRIMARY KEY, serial INTEGER NOT NULL, log_id INTEGER NOT NULL, next_record INTEGER NOT NULL);
CREATE TABLE records (
    log INTEGER NOT NULL REFERENCES logs, number INTEGER NOT NULL, bytes BLOB NOT NULL, lost_before INTEGER NOT NULL,
    utc_s INTEGER, day INTEGER, clock INTEGER, uncertain INTEGER, PRIMARY KEY (log, number)
) WITHOUT ROWID;
CREATE INDEX records_by_day ON records (day) WHERE day IS NOT NULL;
CREATE INDEX records_after_gaps ON records (lost_before) WHERE lost_before > 0;
CREATE TABLE clocks (
    log INTEGER NOT NULL REFERENCES logs, number INTEGER NOT NULL, bytes BLOB NOT NULL, PRIMARY KEY (log, number)
) WITHOUT ROWID;
INSERT INTO logs VALUES (1, 9, 77, 2);
INSERT INTO clocks VALUES (1, 0, x'02027880c8ceb40da03803434554');
INSERT INTO records VALUES
    (1, 0, x'02027880c8ceb40da03803434554', 0, NULL, NULL, NULL, NULL),
    (1, 1, x'010278bf07141414190f25010101', 0, 1800000000, 20270115, 0, 0);
