-- What version 3 adds to history-v2.sql: a reading of a training, a range test and a repetition.
PRAGMA user_version = 3;
CREATE TABLE spine_readings (programme INTEGER NOT NULL, session INTEGER NOT NULL, day INTEGER NOT NULL,
    utc_s INTEGER NOT NULL, buzzes INTEGER NOT NULL, thoracic_deg REAL, lumbar_deg REAL, thoracic_side_deg REAL,
    lumbar_side_deg REAL, tilt_deg REAL, side_deg REAL);
CREATE INDEX spine_readings_by_programme ON spine_readings (programme);
INSERT INTO spine_readings VALUES (1, 0, 20270115, 1800003600, 1, NULL, 12.5, NULL, -1.0, 8.0, 0.5);
INSERT INTO kept VALUES ('training', '{"earlier":[],"running_on":"2027-01-15",
    "current":{"number":1,"schedule":{"days":[{"minutes":30,"limit_deg":7}],"tolerance_s":20}}}');
INSERT INTO kept VALUES ('range tests', '[{"date":"2027-01-14","span":["T1","S1"],"degrees":[40,null,20,21,30,31]}]');
CREATE INDEX incidents ON records (utc_s) WHERE substr(bytes, 1, 1) = x'03';
CREATE INDEX bands ON records (day) WHERE substr(bytes, 1, 1) = x'04';
CREATE TABLE incident_marks (log INTEGER, number INTEGER, is_false INTEGER NOT NULL, PRIMARY KEY (log, number));
CREATE TABLE repetitions (day INTEGER NOT NULL, utc_s INTEGER NOT NULL, name TEXT NOT NULL);
CREATE INDEX repetitions_by_day ON repetitions (day);
INSERT INTO repetitions VALUES (20270115, 1800003700, 'Bow');
