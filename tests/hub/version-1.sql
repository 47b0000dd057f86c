-- A hub database of format version 1. It never changes. The tokens are ADA and BO.
CREATE TABLE hub_format (version BIGINT NOT NULL);
INSERT INTO hub_format VALUES (1);
CREATE TABLE accounts (id BIGINT PRIMARY KEY, name TEXT NOT NULL, friend_code TEXT NOT NULL UNIQUE, joined_s BIGINT NOT NULL);
CREATE TABLE invitations (hash TEXT PRIMARY KEY, uses BIGINT NOT NULL, expires_s BIGINT NOT NULL);
CREATE TABLE computer_codes (
    account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, hash TEXT NOT NULL UNIQUE, expires_s BIGINT NOT NULL
);
CREATE TABLE tokens (
    id BIGINT PRIMARY KEY, account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    hash TEXT NOT NULL UNIQUE, joined_s BIGINT NOT NULL
);
CREATE INDEX tokens_by_account ON tokens (account);
CREATE TABLE days (
    account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, day TEXT NOT NULL, worn_s BIGINT NOT NULL,
    json TEXT NOT NULL, PRIMARY KEY (account, day)
);
CREATE TABLE profiles (account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, json TEXT NOT NULL);
CREATE TABLE ties (
    owner BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, other BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    blocks BIGINT NOT NULL, shows BIGINT NOT NULL, PRIMARY KEY (owner, other)
);
CREATE INDEX ties_by_other ON ties (other);
CREATE VIEW friends AS SELECT mine.owner, mine.other, mine.shows FROM ties AS mine
    JOIN ties AS theirs ON theirs.owner = mine.other AND theirs.other = mine.owner
    WHERE mine.blocks = 0 AND theirs.blocks = 0;
CREATE TABLE comments (
    author BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, reader BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    key BIGINT NOT NULL, utc_ms BIGINT NOT NULL, text TEXT NOT NULL, PRIMARY KEY (author, reader, key)
);
CREATE INDEX comments_by_reader ON comments (reader);
CREATE TABLE challenges (
    id BIGINT PRIMARY KEY, host BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE, ends_s BIGINT NOT NULL, terms TEXT NOT NULL
);
CREATE INDEX challenges_by_host ON challenges (host);
CREATE TABLE scores (
    challenge BIGINT NOT NULL REFERENCES challenges ON DELETE CASCADE, account BIGINT NOT NULL REFERENCES accounts ON DELETE CASCADE,
    value BIGINT NOT NULL, PRIMARY KEY (challenge, account)
);
CREATE INDEX scores_by_account ON scores (account);
CREATE TABLE cohort (
    account BIGINT PRIMARY KEY REFERENCES accounts ON DELETE CASCADE, contribution TEXT NOT NULL, traits TEXT NOT NULL
);

INSERT INTO accounts VALUES (1, 'Ada', 'AAAA-AAAA-AAAA', 1798000000), (2, 'Bo', 'BBBB-BBBB-BBBB', 1798000000);
INSERT INTO tokens VALUES (1, 1, '8a15fea9a8880c224de3366daec293cd232310bebc780884c51ef593544bd7b4', 1798000000),
    (2, 2, '84ed3cf343eb39fbef79b266e4d4cd9484fb89f3487ca7e080680a1fb4ec92d0', 1798000000);
INSERT INTO ties VALUES (1, 2, 0, 1), (2, 1, 0, 0);
INSERT INTO comments VALUES (2, 1, 7, 1798000000000, 'Chin up');
INSERT INTO challenges VALUES (3, 1, 1798000000, '{"title":"Best posture","measure":"upright","first":"2026-12-14","last":"2026-12-20"}');
INSERT INTO scores VALUES (3, 1, 815);
INSERT INTO days VALUES (1, '2001-01-01', 3600, '{"date":"2001-01-01","worn_s":3600,"activity_s":[0,3600],"good_s":1800,"poor_s":900,
    "slouches":3,"buzzes":2,"answered":1,"answer_s":4,"steps":0,"longest_sit_s":600}');
INSERT INTO profiles VALUES (1, '{"goals":[{"from":"2026-12-01","upright_percent":70,"steps":6000,"longest_sit_min":45,"repetitions":0}],
    "avatar":{"hair":1,"cloth":2,"worn":5}}');
INSERT INTO cohort VALUES (1, '{"age":"under45","work":"seated","upright_goal_percent":70,"steps_goal":6000,
    "buzz":{"delay_s":15,"intensity_percent":60},"days":[{"days_ago":1,"worn_s":9,"sitting_s":5,"walking_s":2,"good_s":4,"poor_s":1,
    "steps":3,"buzzes":0,"answered":0,"pain":2}]}',
    '{"age":"under45","work":"seated","differences":[null,0.5,null],"upright_percent":80.0,"steps":null,"answered_share":null,"delay_s":15}');
