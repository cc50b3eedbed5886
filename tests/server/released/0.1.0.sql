BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL,
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE batches (
	session_key INTEGER NOT NULL,
	number INTEGER NOT NULL,
	period_indices JSON NOT NULL,
	received_at DATETIME NOT NULL,
	CONSTRAINT pk_batches PRIMARY KEY (session_key, number),
	CONSTRAINT fk_batches_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "batches" VALUES(1,0,'[0, 1, 2, 3]','2026-12-20 07:35:48.033221');
INSERT INTO "batches" VALUES(1,2,'[8, 9, 10]','2026-12-20 07:35:48.075956');
CREATE TABLE deleted_sessions (
	id VARCHAR NOT NULL,
	CONSTRAINT pk_deleted_sessions PRIMARY KEY (id)
);
INSERT INTO "deleted_sessions" VALUES('1e61f2dd-1425-4a33-9aa5-fe0362a36000');
CREATE TABLE devices (
	id VARCHAR NOT NULL,
	name VARCHAR NOT NULL,
	kind VARCHAR NOT NULL,
	created_at DATETIME NOT NULL,
	last_upload_at DATETIME,
	CONSTRAINT pk_devices PRIMARY KEY (id)
);
INSERT INTO "devices" VALUES('64543292-bf3b-49a8-b215-537147f89138','Test phone','phone','2026-12-20 07:35:48.009754','2026-12-20 07:35:48.087096');
INSERT INTO "devices" VALUES('2fd3c459-2b18-5060-a203-251eedd4b8b6','Uploaded files','files','2026-12-20 07:35:48.100763','2026-12-20 07:35:48.116970');
CREATE TABLE estimates (
	session_key INTEGER NOT NULL,
	period_index INTEGER NOT NULL,
	estimate JSON NOT NULL,
	CONSTRAINT pk_estimates PRIMARY KEY (session_key, period_index),
	CONSTRAINT fk_estimates_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "estimates" VALUES(1,3,'{"t_s": 12.0, "status": "ambiguous", "message": "The access point could be on either side of the line walked. Turn and walk on.", "bearing_deg": 1.0, "within_deg": 113.8, "range_m": 11.07, "range_low_m": 4.15, "range_high_m": 27.66, "x_m": 0.0, "y_m": 5.6000000000000005, "readings": 3, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [{"bearing_deg": 66.0, "within_deg": 59.5, "range_m": 11.15, "probability": 0.502}, {"bearing_deg": 294.0, "within_deg": 59.2, "range_m": 11.04, "probability": 0.498}], "leg_index": 0, "leg_probabilities": [0.502, 0.498], "advice": {"heading_deg": 22.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [315.0, 67.5, 270.0, 112.5, 225.0, 157.5]}}');
INSERT INTO "estimates" VALUES(1,10,'{"t_s": 33.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 16.0, "within_deg": 116.5, "range_m": 11.88, "range_low_m": 5.18, "range_high_m": 28.5, "x_m": 2.8, "y_m": 10.449742261192858, "readings": 5, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 0, "leg_probabilities": [0.442, 0.558], "advice": {"heading_deg": 337.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [292.5, 22.5, 112.5, 67.5, 247.5, 157.5, 202.5]}}');
CREATE TABLE legs (
	session_key INTEGER NOT NULL,
	"index" INTEGER NOT NULL,
	leg JSON NOT NULL,
	CONSTRAINT pk_legs PRIMARY KEY (session_key, "index"),
	CONSTRAINT fk_legs_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "legs" VALUES(1,0,'{"index": 0, "start_s": 6.0, "t_s": 9.0, "x_m": 0.0, "y_m": 5.6000000000000005, "heading_deg": 0.0, "distance_m": 5.6000000000000005, "r1_m": 12.16552506059644, "r2_m": 12.528367810692664, "candidates_deg": [73.30075576600636, 286.6992442339936], "status": "two_candidates", "probabilities": []}');
CREATE TABLE pairing_codes (
	digest VARCHAR NOT NULL,
	name VARCHAR NOT NULL,
	expires_at DATETIME NOT NULL,
	CONSTRAINT pk_pairing_codes PRIMARY KEY (digest)
);
CREATE TABLE periods (
	session_key INTEGER NOT NULL,
	"index" INTEGER NOT NULL,
	start_s DOUBLE NOT NULL,
	t_s DOUBLE NOT NULL,
	steps JSON NOT NULL,
	heading_deg DOUBLE,
	heading_sd_deg DOUBLE,
	north_known BOOLEAN NOT NULL,
	north_shift_deg DOUBLE NOT NULL,
	CONSTRAINT pk_periods PRIMARY KEY (session_key, "index"),
	CONSTRAINT fk_periods_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "periods" VALUES(1,0,0.0,3.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,1,3.0,6.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,2,6.0,9.0,'[[6.1875, 0.7, 0.0], [6.5625, 0.7, 0.0], [6.9375, 0.7, 0.0], [7.3125, 0.7, 0.0], [7.6875, 0.7, 0.0], [8.0625, 0.7, 0.0], [8.4375, 0.7, 0.0], [8.8125, 0.7, 0.0]]',0.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,3,9.0,12.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,8,24.0,27.0,'[[24.1875, 0.7, 30.0], [24.5625, 0.7, 30.0], [24.9375, 0.7, 30.0], [25.3125, 0.7, 30.0], [25.6875, 0.7, 30.0], [26.0625, 0.7, 30.0], [26.4375, 0.7, 30.0], [26.8125, 0.7, 30.0]]',30.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,9,27.0,30.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,10,30.0,33.0,'[]',NULL,NULL,1,0.0);
CREATE TABLE readings (
	session_key INTEGER NOT NULL,
	period_index INTEGER NOT NULL,
	position INTEGER NOT NULL,
	t_s DOUBLE NOT NULL,
	rssi_dbm DOUBLE NOT NULL,
	bssid VARCHAR,
	frequency_mhz DOUBLE,
	CONSTRAINT pk_readings PRIMARY KEY (session_key, period_index, position),
	CONSTRAINT fk_readings_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "readings" VALUES(1,0,0,3.0,-6.90431405847394898947e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,1,0,6.0,-6.90431405847394898947e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,3,0,12.0,-6.93494678804304811583e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,9,0,30.0,-6.61135242101970561651e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,10,0,33.0,-6.61135242101970561651e+01,'aa:bb:cc:00:00:01',5180.0);
CREATE TABLE sessions (
	"key" INTEGER NOT NULL,
	id VARCHAR NOT NULL,
	device_id VARCHAR NOT NULL,
	label VARCHAR NOT NULL,
	simulated BOOLEAN NOT NULL,
	settings JSON NOT NULL,
	started_at DATETIME NOT NULL,
	ended_at DATETIME NOT NULL,
	finished BOOLEAN NOT NULL,
	periods INTEGER NOT NULL,
	last_index INTEGER NOT NULL,
	steps BIGINT NOT NULL,
	distance_m DOUBLE NOT NULL,
	estimate JSON,
	progress JSON,
	CONSTRAINT pk_sessions PRIMARY KEY ("key"),
	CONSTRAINT fk_sessions_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE,
	CONSTRAINT uq_sessions_id UNIQUE (id)
);
INSERT INTO "sessions" VALUES(1,'dd05fec8-1f34-4058-ba43-4a0bded0d44e','64543292-bf3b-49a8-b215-537147f89138','Unfinished, with a gap',0,'{"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}','2026-12-20 12:00:00.000000','2026-12-20 12:00:33.000000',1,7,10,16,1.12000000000000010658e+01,'{"t_s": 33.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 16.0, "within_deg": 116.5, "range_m": 11.88, "range_low_m": 5.18, "range_high_m": 28.5, "x_m": 2.8, "y_m": 10.449742261192858, "readings": 5, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 0, "leg_probabilities": [0.442, 0.558], "advice": {"heading_deg": 337.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [292.5, 22.5, 112.5, 67.5, 247.5, 157.5, 202.5]}}','{"version": 1, "unbroken": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "_machine": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "state": "STAT-2", "leg": {"index": 0, "start_s": 6.0, "t_s": 9.0, "x_m": 0.0, "y_m": 5.6000000000000005, "heading_deg": 0.0, "distance_m": 5.6000000000000005, "r1_m": 12.16552506059644, "r2_m": 12.528367810692664, "candidates_deg": [73.30075576600636, 286.6992442339936], "status": "two_candidates", "probabilities": []}, "position": {"x_m": 0.0, "y_m": 5.6000000000000005, "steps": 8, "distance_m": 5.6000000000000005}, "_origin": {"total_dbm": -138.08628116947898, "count": 2}, "_destination": {"total_dbm": -69.34946788043048, "count": 1}, "_move": {"start_s": 6.0, "end_s": 9.0, "distance_m": 5.6000000000000005, "heading": {"east": 0.0, "north": 5.6000000000000005, "weight": 5.6000000000000005}}, "_last_reading": {"t_s": 12.0, "rssi_dbm": -69.34946788043048, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "_last_step_s": 8.8125, "_last_period_end_s": 12.0}, "_evidence": {"position": {"x_m": 0.0, "y_m": 5.6000000000000005, "steps": 8, "distance_m": 5.6000000000000005}, "drift_m2": 0.3789876102803002, "blind_m": 0.0, "t_s": 12.0, "heading_deg": 0.0, "north_known": true, "link": {"t_s": 12.0, "rssi_dbm": -69.34946788043048, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "link_since_s": 0.0, "readings": 3, "places": [{"x_m": 0.0, "y_m": 0.0, "drift_m2": 0.0, "rssi_dbm": -69.04314058473949, "readings": 2, "spots": 1}, {"x_m": 0.0, "y_m": 5.6000000000000005, "drift_m2": 0.3789876102803002, "rssi_dbm": -69.34946788043048, "readings": 1, "spots": 1}], "sightings": []}}, "gap_index": 4, "ahead": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "_machine": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "state": "STAT-2", "leg": {"index": 0, "start_s": 6.0, "t_s": 9.0, "x_m": 0.0, "y_m": 5.6000000000000005, "heading_deg": 0.0, "distance_m": 5.6000000000000005, "r1_m": 12.16552506059644, "r2_m": 12.528367810692664, "candidates_deg": [73.30075576600636, 286.6992442339936], "status": "two_candidates", "probabilities": []}, "position": {"x_m": 2.8, "y_m": 10.449742261192858, "steps": 16, "distance_m": 11.199999999999998}, "_origin": {"total_dbm": 0.0, "count": 0}, "_destination": {"total_dbm": -132.2270484203941, "count": 2}, "_move": {"start_s": 24.0, "end_s": 27.0, "distance_m": 5.6000000000000005, "heading": {"east": 2.8, "north": 4.849742261192858, "weight": 5.6000000000000005}}, "_last_reading": {"t_s": 33.0, "rssi_dbm": -66.11352421019706, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "_last_step_s": 26.8125, "_last_period_end_s": 33.0}, "_evidence": {"position": {"x_m": 2.8, "y_m": 10.449742261192858, "steps": 16, "distance_m": 11.199999999999998}, "drift_m2": 59.07797522056062, "blind_m": 0.0, "t_s": 33.0, "heading_deg": 30.0, "north_known": true, "link": {"t_s": 33.0, "rssi_dbm": -66.11352421019706, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "link_since_s": 0.0, "readings": 5, "places": [{"x_m": 0.0, "y_m": 0.0, "drift_m2": 0.0, "rssi_dbm": -69.04314058473949, "readings": 2, "spots": 1}, {"x_m": 0.0, "y_m": 5.6000000000000005, "drift_m2": 0.3789876102803002, "rssi_dbm": -69.34946788043048, "readings": 1, "spots": 1}, {"x_m": 2.8, "y_m": 10.449742261192858, "drift_m2": 59.07797522056062, "rssi_dbm": -66.11352421019706, "readings": 2, "spots": 1}], "sightings": []}}, "next_index": 11}');
CREATE TABLE tokens (
	digest VARCHAR NOT NULL,
	role VARCHAR NOT NULL,
	device_id VARCHAR,
	created_at DATETIME NOT NULL,
	revoked_at DATETIME,
	CONSTRAINT pk_tokens PRIMARY KEY (digest),
	CONSTRAINT fk_tokens_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE
);
INSERT INTO "tokens" VALUES('066f160207e71f167694c24a709d3f01c488abfb5e69e22800d5b8ef37bce2d4','admin',NULL,'2026-12-20 07:35:47.906860',NULL);
INSERT INTO "tokens" VALUES('b368f4a5e1e218f02d04d07da9b1af2965e7c73b0ede1c586f990b5bdb43250c','phone','64543292-bf3b-49a8-b215-537147f89138','2026-12-20 07:35:48.012238',NULL);
CREATE INDEX ix_sessions_device_id_started_at_key ON sessions (device_id, started_at, "key");
CREATE INDEX ix_sessions_started_at_key ON sessions (started_at, "key");
CREATE INDEX ix_tokens_device_id ON tokens (device_id);
CREATE INDEX ix_readings_bssid_session_key ON readings (bssid, session_key);
COMMIT;
