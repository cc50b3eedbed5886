BEGIN TRANSACTION;
CREATE TABLE accounts (
	id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	password_hash VARCHAR, 
	CONSTRAINT pk_accounts PRIMARY KEY (id), 
	CONSTRAINT uq_accounts_name UNIQUE (name)
);
INSERT INTO "accounts" VALUES('90b630db-679b-4781-b705-666408cde9da','Zoë','admin','2026-12-21 04:14:37.477918','scrypt$16384:8:5$968ecfaf02ae58e961fd9a76084a4a42$3aad3b83f43ad15e10d13473b188ff126a687e0b08eb0ee4196889f81e0b9432ac574dac7b8e7e863e1259dbdd08a4a684d7446ef1faf8a51f3b014c4cab4385');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0004');
CREATE TABLE attempts (
	id VARCHAR NOT NULL, 
	subject VARCHAR NOT NULL, 
	made_at DATETIME NOT NULL, 
	CONSTRAINT pk_attempts PRIMARY KEY (id, subject)
);
INSERT INTO "attempts" VALUES('0d238529-dc42-43f8-aa4f-3b78b19ec637','a guess','2026-12-21 04:14:37.899447');
CREATE TABLE backlog (
	"key" INTEGER NOT NULL, 
	stage VARCHAR NOT NULL, 
	device_id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	first_s DOUBLE NOT NULL, 
	last_s DOUBLE NOT NULL, 
	noted_s DOUBLE NOT NULL, 
	ends_walk BOOLEAN NOT NULL, 
	CONSTRAINT pk_backlog PRIMARY KEY ("key"), 
	CONSTRAINT fk_backlog_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_backlog_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "backlog" VALUES(38,'smooth','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782645608568763737e+09,1.79782647609090518955e+09,1.79782647731692194932e+09,0);
INSERT INTO "backlog" VALUES(39,'smooth','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782645608579754823e+09,1.79782647609095239636e+09,1.79782647731692194932e+09,0);
INSERT INTO "backlog" VALUES(40,'smooth','98a069e7-fb50-5443-aee4-0592592ee931','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782645959551239016e+09,1.79782647559551239015e+09,1.7978264773592686653e+09,0);
INSERT INTO "backlog" VALUES(41,'smooth','d444a3cd-6adb-5491-9677-c965f2339f06','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782645959551239016e+09,1.79782647559551239015e+09,1.7978264773592686653e+09,0);
INSERT INTO "backlog" VALUES(42,'smooth','e7697b18-ec87-5b6b-beb2-c6aaa52f9530','9cae3e44-0f20-46ec-b126-e7f9544999dd',1797826473.89415,1.79782647529585146899e+09,1.7978264773592686653e+09,0);
CREATE TABLE batches (
	session_key INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	period_indices JSON NOT NULL, 
	received_at DATETIME NOT NULL, 
	CONSTRAINT pk_batches PRIMARY KEY (session_key, number), 
	CONSTRAINT fk_batches_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "batches" VALUES(1,0,'[0, 1, 2, 3]','2026-12-21 04:14:36.505995');
INSERT INTO "batches" VALUES(1,2,'[8, 9, 10, 11]','2026-12-21 04:14:36.515249');
INSERT INTO "batches" VALUES(1,3,'[12, 13, 14, 15]','2026-12-21 04:14:36.521500');
INSERT INTO "batches" VALUES(1,4,'[16, 17, 18, 19]','2026-12-21 04:14:36.527110');
INSERT INTO "batches" VALUES(1,5,'[20, 21, 22, 23]','2026-12-21 04:14:36.532398');
INSERT INTO "batches" VALUES(1,6,'[24, 25]','2026-12-21 04:14:36.537622');
CREATE TABLE deleted_sessions (
	id VARCHAR NOT NULL, 
	CONSTRAINT pk_deleted_sessions PRIMARY KEY (id)
);
INSERT INTO "deleted_sessions" VALUES('48d5782d-42ef-48c3-9a98-8a8ba0719cf9');
CREATE TABLE devices (
	id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	last_upload_at DATETIME, 
	CONSTRAINT pk_devices PRIMARY KEY (id)
);
INSERT INTO "devices" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf','Ann''s "phone"\','phone','2026-12-21 04:14:36.485060','2026-12-21 04:14:37.093603');
INSERT INTO "devices" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','stranger','unknown','2026-12-21 04:14:36.557234','2026-12-21 04:14:37.093607');
INSERT INTO "devices" VALUES('98a069e7-fb50-5443-aee4-0592592ee931','Simulated phone A','demo','2026-12-21 04:14:37.155461','2026-12-21 04:14:37.253580');
INSERT INTO "devices" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06','Simulated phone B','demo','2026-12-21 04:14:37.157606','2026-12-21 04:14:37.253582');
INSERT INTO "devices" VALUES('e7697b18-ec87-5b6b-beb2-c6aaa52f9530','Person in Simulated office','person','2026-12-21 04:14:37.187837','2026-12-21 04:14:37.272883');
CREATE TABLE estimates (
	session_key INTEGER NOT NULL, 
	period_index INTEGER NOT NULL, 
	estimate JSON NOT NULL, 
	CONSTRAINT pk_estimates PRIMARY KEY (session_key, period_index), 
	CONSTRAINT fk_estimates_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "estimates" VALUES(1,3,'{"t_s": 12.0, "status": "ambiguous", "message": "The access point could be on either side of the line walked. Turn and walk on.", "bearing_deg": 1.0, "within_deg": 113.8, "range_m": 11.07, "range_low_m": 4.15, "range_high_m": 27.66, "x_m": 0.0, "y_m": 5.6000000000000005, "readings": 3, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [{"bearing_deg": 66.0, "within_deg": 59.5, "range_m": 11.15, "probability": 0.502}, {"bearing_deg": 294.0, "within_deg": 59.2, "range_m": 11.04, "probability": 0.498}], "leg_index": 0, "leg_probabilities": [0.502, 0.498], "advice": {"heading_deg": 22.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [315.0, 67.5, 270.0, 112.5, 225.0, 157.5]}, "settled_by": []}');
INSERT INTO "estimates" VALUES(1,11,'{"t_s": 36.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 92.0, "within_deg": 120.7, "range_m": 12.21, "range_low_m": 3.76, "range_high_m": 28.15, "x_m": 6.399610614244619, "y_m": 6.159893379726585, "readings": 5, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 0, "leg_probabilities": [0.447, 0.553], "advice": {"heading_deg": 112.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [67.5, 157.5, 202.5, 22.5, 247.5, 337.5, 292.5]}, "settled_by": []}');
INSERT INTO "estimates" VALUES(1,15,'{"t_s": 48.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 262.0, "within_deg": 132.8, "range_m": 3.36, "range_low_m": 1.39, "range_high_m": 11.97, "x_m": 4.484297811620873, "y_m": 0.8976147033254969, "readings": 8, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 2, "leg_probabilities": [0.583, 0.417], "advice": {"heading_deg": 202.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [157.5, 247.5, 112.5, 292.5, 67.5, 337.5, 22.5]}, "settled_by": []}');
INSERT INTO "estimates" VALUES(1,19,'{"t_s": 60.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 275.0, "within_deg": 35.6, "range_m": 7.57, "range_low_m": 5.19, "range_high_m": 13.7, "x_m": -1.0306256052474911, "y_m": 1.8700444982603046, "readings": 11, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 3, "leg_probabilities": [0.417, 0.583], "advice": {"heading_deg": 270.0, "distance_m": 4.9, "steps": 7, "alternatives_deg": [225.0, 315.0, 180.0, 0.0, 135.0, 45.0, 90.0]}, "settled_by": []}');
INSERT INTO "estimates" VALUES(1,23,'{"t_s": 72.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 354.0, "within_deg": 36.5, "range_m": 6.37, "range_low_m": 4.3, "range_high_m": 11.42, "x_m": 5.541804189687319, "y_m": 7.3849679151286685, "readings": 13, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 4, "leg_probabilities": [0.027, 0.973], "advice": {"heading_deg": 45.0, "distance_m": 4.9, "steps": 7, "alternatives_deg": [0.0, 90.0, 315.0, 270.0, 135.0, 225.0, 180.0]}, "settled_by": []}');
INSERT INTO "estimates" VALUES(1,25,'{"t_s": 78.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 353.0, "within_deg": 31.9, "range_m": 6.08, "range_low_m": 4.49, "range_high_m": 10.05, "x_m": 5.541804189687319, "y_m": 7.3849679151286685, "readings": 15, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 5, "leg_probabilities": [0.026, 0.974], "advice": {"heading_deg": 22.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [337.5, 67.5, 292.5, 112.5, 247.5, 202.5, 157.5]}, "settled_by": []}');
CREATE TABLE events (
	"key" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind VARCHAR NOT NULL, 
	device_id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	t_s DOUBLE NOT NULL, 
	written_s DOUBLE NOT NULL, 
	zone VARCHAR, 
	verdict JSON, 
	CONSTRAINT fk_events_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_events_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "events" VALUES(1,'entered','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782646456117200855e+09,1.79782647678151249887e+09,'Café',NULL);
INSERT INTO "events" VALUES(2,'position','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782646956123661995e+09,1.79782647678151249887e+09,NULL,'{"position": {"t_s": 1797826469.5612366, "x_m": 3.0077409744262695, "y_m": 3.0508971214294434, "sd_m": 0.4372800376252086, "covariance_m2": [[0.09105758368968964, 0.011319045908749104], [0.011319045908749104, 0.10015624761581421]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.39, "value": 45.0, "t_s": 1797826469.550731}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -0.54, "value": 315.0, "t_s": 1797826469.5612366}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826469.5612366}], "places_m": [[3.12, 2.8], [2.83, 3.32], [2.89, 3.06], [3.14, 3.04], [3.05, 3.08], [3.18, 3.21], [2.83, 3.05], [2.85, 3.55], [2.63, 2.9], [3.63, 2.79], [3.21, 3.09], [2.83, 3.63], [3.08, 3.23], [2.88, 3.14], [2.63, 3.0], [2.87, 2.64], [2.81, 2.82], [2.73, 2.44], [2.86, 3.26], [3.06, 2.66], [2.83, 3.34], [3.05, 2.85], [3.01, 3.09], [3.38, 3.33], [2.81, 3.28], [2.74, 2.88], [2.67, 2.56], [2.86, 3.47], [3.15, 2.97], [2.83, 4.18], [3.02, 3.09], [3.39, 2.95], [3.65, 3.17], [3.08, 3.39], [2.93, 2.97], [3.14, 3.42], [3.24, 3.41], [2.78, 2.44], [3.22, 3.12], [2.86, 2.94], [3.27, 3.14], [3.46, 2.37], [2.93, 3.26], [3.09, 2.96], [3.68, 3.13], [2.59, 2.43], [2.9, 2.95], [2.79, 3.16], [3.07, 3.11], [3.02, 3.0], [3.14, 3.2], [3.19, 3.51], [2.89, 2.98], [2.81, 3.31], [2.51, 3.16], [2.88, 2.91], [3.21, 3.12], [2.62, 3.23], [2.68, 2.84], [3.04, 3.25], [3.27, 2.73], [3.34, 2.87], [3.41, 3.02], [3.29, 3.03]], "turn_deg": -0.1, "turn_sd_deg": 9.7, "stride": 0.995}');
INSERT INTO "events" VALUES(3,'entered','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782646456124305727e+09,1.79782647678151249887e+09,'Café',NULL);
INSERT INTO "events" VALUES(4,'position','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782646956126713751e+09,1.79782647678151249887e+09,NULL,'{"position": {"t_s": 1797826469.5612671, "x_m": 3.0099940299987793, "y_m": 3.053652286529541, "sd_m": 0.4216121543529993, "covariance_m2": [[0.08472147583961487, 0.008064556866884232], [0.008064556866884232, 0.09303533285856247]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.4, "value": 45.0, "t_s": 1797826469.5507708}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -0.59, "value": 315.0, "t_s": 1797826469.5612671}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826469.5612671}], "places_m": [[3.13, 2.75], [2.84, 3.27], [2.85, 2.97], [3.03, 3.22], [3.17, 3.12], [2.95, 3.15], [3.47, 3.31], [2.84, 3.03], [2.81, 2.93], [3.31, 3.0], [2.94, 2.76], [2.77, 3.05], [3.03, 3.12], [2.89, 3.07], [2.84, 2.83], [2.79, 2.74], [3.41, 3.22], [3.48, 3.17], [2.84, 3.38], [3.21, 3.79], [2.87, 3.17], [2.89, 3.01], [3.05, 2.82], [3.13, 2.45], [3.19, 3.1], [2.8, 3.21], [3.13, 3.3], [3.37, 2.91], [3.28, 3.0], [3.1, 3.02], [2.99, 3.21], [2.61, 2.98], [3.1, 3.04], [3.16, 3.12], [2.55, 3.0], [3.33, 3.11], [3.29, 3.2], [2.71, 2.72], [2.9, 3.2], [3.1, 3.12], [3.12, 3.07], [3.17, 3.26], [3.11, 3.02], [3.05, 2.82], [3.25, 3.33], [3.28, 3.08], [2.9, 3.29], [2.34, 2.99], [3.04, 3.06], [2.58, 3.01], [2.75, 3.19], [3.46, 3.37], [2.74, 2.94], [2.72, 3.05], [3.36, 3.71], [3.2, 2.97], [2.68, 3.12], [3.04, 3.49], [2.92, 2.54], [3.22, 2.45], [3.28, 2.74], [2.95, 2.82], [2.95, 3.09], [3.41, 3.14]], "turn_deg": -0.7, "turn_sd_deg": 9.1, "stride": 0.998}');
INSERT INTO "events" VALUES(5,'position','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782647609090518955e+09,1.79782647731598138815e+09,NULL,'{"position": {"t_s": 1797826476.0909052, "x_m": 3.029995918273926, "y_m": 3.0694899559020996, "sd_m": 0.41542953075124406, "covariance_m2": [[0.08437341451644897, 0.01143951527774334], [0.01143951527774334, 0.08820828050374985]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.37, "value": 45.0, "t_s": 1797826476.085788}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -0.94, "value": 315.0, "t_s": 1797826476.0909052}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826476.0909052}], "places_m": [[2.75, 3.33], [2.78, 2.78], [2.85, 2.5], [3.06, 2.86], [3.27, 2.94], [2.97, 3.43], [3.17, 3.14], [3.3, 3.21], [2.98, 3.2], [2.98, 2.71], [2.72, 3.32], [2.82, 3.27], [2.51, 2.94], [3.27, 3.38], [3.25, 3.29], [2.9, 3.57], [3.04, 3.35], [3.14, 3.57], [2.72, 2.85], [3.22, 2.66], [3.79, 3.09], [3.19, 2.52], [3.09, 3.6], [3.58, 3.34], [2.54, 2.6], [2.87, 3.07], [2.32, 3.02], [2.88, 2.96], [3.01, 3.41], [2.89, 3.19], [2.8, 3.08], [2.79, 3.33], [3.63, 2.95], [2.77, 2.93], [3.31, 3.11], [3.27, 3.12], [2.92, 2.91], [3.32, 3.3], [3.32, 3.05], [3.35, 3.13], [3.02, 3.17], [3.33, 2.78], [3.13, 3.19], [2.73, 2.77], [2.62, 3.08], [3.59, 3.45], [2.74, 2.01], [2.86, 3.06], [3.26, 3.68], [2.66, 3.17], [2.64, 3.16], [3.1, 2.83], [2.92, 2.86], [2.72, 3.36], [3.28, 2.72], [3.24, 3.12], [2.8, 2.54], [3.21, 2.97], [2.8, 2.77], [3.32, 2.79], [3.19, 2.91], [3.06, 3.27], [3.18, 3.28], [2.96, 3.24]], "turn_deg": 0.0, "turn_sd_deg": 10.0, "stride": 0.993}');
INSERT INTO "events" VALUES(6,'position','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782647609095239636e+09,1.79782647731598138815e+09,NULL,'{"position": {"t_s": 1797826476.0909524, "x_m": 3.0316381454467773, "y_m": 3.0805959701538086, "sd_m": 0.4092665969213179, "covariance_m2": [[0.087796650826931, 0.01318893488496542], [0.01318893488496542, 0.07970249652862549]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.52, "value": 45.0, "t_s": 1797826476.0858371}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -1.1, "value": 315.0, "t_s": 1797826476.0909524}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826476.0909524}], "places_m": [[2.99, 3.06], [2.88, 2.71], [3.18, 2.86], [2.8, 3.53], [2.99, 2.84], [3.0, 3.38], [2.8, 3.45], [2.9, 3.37], [3.18, 3.52], [2.99, 3.21], [3.57, 3.33], [2.75, 3.14], [2.93, 2.64], [2.56, 3.16], [2.84, 3.03], [2.72, 3.45], [2.98, 2.9], [2.95, 2.84], [2.7, 3.16], [2.69, 2.79], [2.6, 2.71], [3.3, 3.16], [3.4, 3.14], [4.08, 3.29], [3.29, 3.25], [2.98, 2.9], [3.49, 3.7], [2.78, 3.42], [3.07, 3.35], [3.26, 3.38], [2.59, 2.92], [3.32, 2.61], [3.46, 3.49], [3.39, 3.64], [3.19, 2.99], [2.91, 3.04], [2.52, 2.92], [3.0, 2.9], [2.53, 3.32], [2.89, 2.71], [2.85, 3.05], [3.1, 3.6], [3.41, 2.99], [3.08, 2.98], [3.18, 3.21], [2.88, 2.79], [3.25, 3.52], [3.09, 2.68], [3.1, 2.8], [3.38, 3.07], [2.91, 3.17], [2.88, 2.88], [3.25, 3.14], [2.51, 3.0], [3.06, 2.63], [3.11, 3.06], [2.78, 3.24], [2.98, 3.03], [2.36, 2.82], [2.99, 2.96], [2.62, 3.03], [2.94, 3.59], [3.25, 2.7], [3.22, 2.84]], "turn_deg": -0.1, "turn_sd_deg": 8.7, "stride": 0.991}');
INSERT INTO "events" VALUES(7,'entered','98a069e7-fb50-5443-aee4-0592592ee931','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647459551239016e+09,1.79782647735843038559e+09,'Reception',NULL);
INSERT INTO "events" VALUES(8,'position','98a069e7-fb50-5443-aee4-0592592ee931','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647559551239015e+09,1.79782647735843038559e+09,NULL,'{"position": {"t_s": 1797826475.5955124, "x_m": 4.563915252685547, "y_m": 11.450566291809082, "sd_m": 1.707777405820624, "covariance_m2": [[1.9717992544174194, -0.8424122333526611], [-0.8424122333526611, 0.9447044134140015]]}, "status": "ok", "message": "", "sources": [{"name": "Array behind a cabinet", "kind": "bearing", "rejected": false, "residual": 44.26, "value": 343.5, "t_s": 1797826475.5955124}, {"name": "Meeting array", "kind": "bearing", "rejected": false, "residual": 3.25, "value": 262.95, "t_s": 1797826475.5955124}, {"name": "Office array", "kind": "bearing", "rejected": false, "residual": 1.83, "value": 325.38, "t_s": 1797826475.5955124}, {"name": "Reception array", "kind": "bearing", "rejected": false, "residual": 27.25, "value": 123.58, "t_s": 1797826475.5955124}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826475.5955124}], "places_m": [[6.07, 9.61], [4.96, 11.12], [5.01, 12.63], [4.1, 11.95], [3.94, 11.46], [4.08, 12.6], [2.64, 12.45], [2.82, 12.34], [3.57, 11.11], [6.49, 10.68], [3.76, 11.08], [4.59, 11.35], [7.75, 12.39], [4.19, 11.15], [3.75, 11.39], [5.49, 9.76], [3.42, 11.66], [4.47, 11.31], [4.57, 10.7], [2.75, 11.9], [3.27, 12.41], [4.44, 11.67], [3.54, 12.79], [6.33, 11.12], [3.93, 11.86], [3.64, 12.19], [3.23, 13.22], [7.16, 9.98], [7.87, 12.4], [0.52, 11.64], [1.73, 12.33], [2.43, 13.06], [3.63, 11.17], [7.39, 10.03], [5.98, 10.73], [6.67, 9.24], [2.29, 12.8], [4.46, 13.17], [4.62, 9.8], [6.52, 10.85], [4.05, 11.42], [5.11, 11.46], [3.35, 12.64], [3.24, 11.93], [7.38, 9.78], [5.89, 10.64], [3.94, 11.85], [7.64, 10.38], [3.36, 11.7], [6.09, 11.42], [4.44, 11.27], [6.37, 9.42], [2.5, 12.11], [6.96, 10.32], [3.95, 12.0], [3.42, 12.63], [4.1, 11.57], [5.71, 10.96], [6.11, 12.06], [4.63, 11.15], [6.65, 10.71], [4.04, 9.39], [6.89, 11.0], [3.12, 12.31]], "turn_deg": 0.4, "turn_sd_deg": 8.8, "stride": 1.003}');
INSERT INTO "events" VALUES(9,'entered','d444a3cd-6adb-5491-9677-c965f2339f06','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647459551239016e+09,1.79782647735843038559e+09,'Open office',NULL);
INSERT INTO "events" VALUES(10,'position','d444a3cd-6adb-5491-9677-c965f2339f06','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647559551239015e+09,1.79782647735843038559e+09,NULL,'{"position": {"t_s": 1797826475.5955124, "x_m": 9.034284591674805, "y_m": 2.459164619445801, "sd_m": 1.4552850563323758, "covariance_m2": [[1.1498559713363647, -0.4535980224609375], [-0.4535980224609375, 0.9679986238479614]]}, "status": "ok", "message": "", "sources": [{"name": "Array behind a cabinet", "kind": "bearing", "rejected": false, "residual": 34.81, "value": 311.11, "t_s": 1797826475.5955124}, {"name": "Meeting array", "kind": "bearing", "rejected": false, "residual": -1.67, "value": 235.55, "t_s": 1797826475.5955124}, {"name": "Office array", "kind": "bearing", "rejected": false, "residual": -45.9, "value": 290.06, "t_s": 1797826475.5955124}, {"name": "Reception array", "kind": "bearing", "rejected": false, "residual": -13.87, "value": 134.26, "t_s": 1797826475.5955124}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826475.5955124}], "places_m": [[8.86, 2.2], [11.18, 1.99], [10.97, 1.43], [9.52, 1.57], [10.31, 3.22], [9.54, 2.0], [11.09, 1.68], [10.46, 1.73], [9.93, 1.43], [7.96, 3.24], [7.98, 4.35], [9.62, 2.34], [9.75, 2.52], [8.52, 1.49], [9.91, 2.38], [8.62, 4.58], [8.99, 1.61], [8.74, 2.25], [8.33, 1.87], [10.57, 1.43], [9.94, 3.37], [8.28, 2.4], [7.59, 3.77], [10.93, 1.19], [10.05, 2.31], [7.96, 2.55], [8.84, 2.28], [7.93, 2.12], [7.48, 2.76], [6.44, 2.33], [8.33, 2.56], [9.62, 2.97], [7.74, 5.3], [9.19, 4.09], [7.4, 3.32], [8.21, 1.84], [10.16, 1.56], [10.64, 2.02], [11.15, 2.64], [9.28, 2.54], [8.71, 0.67], [8.22, 2.02], [7.18, 1.86], [10.09, 2.03], [8.19, 4.91], [7.8, 2.25], [10.03, 1.73], [9.31, 1.94], [10.09, 2.07], [9.41, 1.63], [9.09, 1.63], [9.0, 2.35], [8.72, 1.16], [8.74, 1.4], [7.25, 3.65], [7.91, 3.92], [8.37, 1.88], [9.07, 2.44], [9.08, 1.83], [9.09, 2.01], [8.6, 2.69], [7.62, 3.08], [8.12, 1.14], [8.52, 4.32]], "turn_deg": -0.1, "turn_sd_deg": 9.1, "stride": 0.992}');
CREATE TABLE file_uses (
	job_id VARCHAR NOT NULL, 
	file_id VARCHAR NOT NULL, 
	CONSTRAINT pk_file_uses PRIMARY KEY (job_id, file_id), 
	CONSTRAINT fk_file_uses_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE, 
	CONSTRAINT fk_file_uses_file_id FOREIGN KEY(file_id) REFERENCES files (id)
);
INSERT INTO "file_uses" VALUES('6dc1b110-74a5-4ac5-806b-ad35c5bdbec5','e56302f2-175d-4cf1-8b1f-3dd1233dab72');
CREATE TABLE files (
	number INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	size_bytes BIGINT NOT NULL, 
	sha256 VARCHAR NOT NULL, 
	recognised JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_files PRIMARY KEY (number), 
	CONSTRAINT uq_files_id UNIQUE (id)
);
INSERT INTO "files" VALUES(1,'e56302f2-175d-4cf1-8b1f-3dd1233dab72','path loss.csv',63,'2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7','{"kind": "readings", "format": null, "names": [], "message": ""}','2026-12-21 04:14:37.435955');
CREATE TABLE jobs (
	number INTEGER NOT NULL, 
	id VARCHAR NOT NULL, 
	analysis VARCHAR NOT NULL, 
	files JSON NOT NULL, 
	options JSON NOT NULL, 
	plot VARCHAR, 
	state VARCHAR NOT NULL, 
	progress DOUBLE NOT NULL, 
	stage VARCHAR, 
	message VARCHAR, 
	claim VARCHAR, 
	heartbeat_s DOUBLE, 
	deaths INTEGER NOT NULL, 
	report JSON, 
	created_at DATETIME NOT NULL, 
	started_at DATETIME, 
	ended_at DATETIME, 
	CONSTRAINT pk_jobs PRIMARY KEY (number), 
	CONSTRAINT uq_jobs_id UNIQUE (id)
);
INSERT INTO "jobs" VALUES(1,'07a072ae-a2ad-46b0-aeda-c6e43498a0a0','calibrate','[{"id": "e56302f2-175d-4cf1-8b1f-3dd1233dab72", "name": "path loss.csv", "sha256": "2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7", "analysed": true}]','{"bearing": [], "facing": null, "spacing": null, "antennas": null, "carrier_hz": null, "sender": null, "at": []}',NULL,'done',1.0,NULL,NULL,'ca84b535-1a18-40cd-8066-cabfa5e949f2',1.79782647745592284206e+09,0,'{"folder": "jobs/07a072ae-a2ad-46b0-aeda-c6e43498a0a0/ca84b535-1a18-40cd-8066-cabfa5e949f2", "version": "0.2.0", "result_count": 1, "results_bytes": 254, "warnings": [], "errors": [], "pictures": []}','2026-12-21 04:14:37.448828','2026-12-21 04:14:37.455925','2026-12-21 04:14:37.468674');
INSERT INTO "jobs" VALUES(2,'6dc1b110-74a5-4ac5-806b-ad35c5bdbec5','calibrate','[{"id": "e56302f2-175d-4cf1-8b1f-3dd1233dab72", "name": "path loss.csv", "sha256": "2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7", "analysed": true}]','{"bearing": [], "facing": null, "spacing": null, "antennas": null, "carrier_hz": null, "sender": null, "at": []}',NULL,'queued',0.0,NULL,NULL,NULL,NULL,0,NULL,'2026-12-21 04:14:37.452505',NULL,NULL);
CREATE TABLE leases (
	duty VARCHAR NOT NULL, 
	holder VARCHAR NOT NULL, 
	until_s DOUBLE NOT NULL, 
	CONSTRAINT pk_leases PRIMARY KEY (duty)
);
INSERT INTO "leases" VALUES('a duty','14896def-f556-49ba-a6e4-567bdd2652d3',1.79782649289455437663e+09);
CREATE TABLE legs (
	session_key INTEGER NOT NULL, 
	"index" INTEGER NOT NULL, 
	leg JSON NOT NULL, 
	CONSTRAINT pk_legs PRIMARY KEY (session_key, "index"), 
	CONSTRAINT fk_legs_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "legs" VALUES(1,0,'{"index": 0, "start_s": 6.0, "t_s": 9.0, "x_m": 0.0, "y_m": 5.6000000000000005, "heading_deg": 0.0, "distance_m": 5.6000000000000005, "r1_m": 12.16552506059644, "r2_m": 12.528367810692664, "candidates_deg": [73.30075576600636, 286.6992442339936], "status": "two_candidates", "probabilities": []}');
INSERT INTO "legs" VALUES(1,1,'{"index": 1, "start_s": 33.0, "t_s": 36.0, "x_m": 6.399610614244619, "y_m": 6.159893379726585, "heading_deg": 140.0, "distance_m": 5.6000000000000005, "r1_m": 9.18466898045807, "r2_m": 4.159893397950757, "candidates_deg": [280.00536315676504, 359.99463684323496], "status": "two_candidates", "probabilities": []}');
INSERT INTO "legs" VALUES(1,2,'{"index": 2, "start_s": 42.0, "t_s": 45.0, "x_m": 4.484297811620873, "y_m": 0.8976147033254969, "heading_deg": 200.0, "distance_m": 5.6000000000000005, "r1_m": 4.159893397950757, "r2_m": 2.2102416648151175, "candidates_deg": [240.08184944136647, 159.91815055863353], "status": "two_candidates", "probabilities": []}');
INSERT INTO "legs" VALUES(1,3,'{"index": 3, "start_s": 51.0, "t_s": 54.0, "x_m": -1.0306256052474911, "y_m": 1.8700444982603046, "heading_deg": 280.0, "distance_m": 5.6000000000000005, "r1_m": 2.2102416648151175, "r2_m": 7.431761925532331, "candidates_deg": [291.0019536909425, 268.9980463090575], "status": "two_candidates", "probabilities": []}');
INSERT INTO "legs" VALUES(1,4,'{"index": 4, "start_s": 60.0, "t_s": 63.0, "x_m": -0.05819581031268156, "y_m": 7.3849679151286685, "heading_deg": 10.0, "distance_m": 5.6000000000000005, "r1_m": 7.431761925532331, "r2_m": 8.408696246821231, "candidates_deg": [70.17800247056394, 309.8219975294361], "status": "two_candidates", "probabilities": []}');
INSERT INTO "legs" VALUES(1,5,'{"index": 5, "start_s": 69.0, "t_s": 72.0, "x_m": 5.541804189687319, "y_m": 7.3849679151286685, "heading_deg": 90.0, "distance_m": 5.6000000000000005, "r1_m": 8.408696246821231, "r2_m": 5.452923940034689, "candidates_deg": [189.05501040565997, 350.94498959434003], "status": "two_candidates", "probabilities": []}');
CREATE TABLE measurements (
	"key" INTEGER NOT NULL, 
	site_id VARCHAR NOT NULL, 
	device_id VARCHAR NOT NULL, 
	receiver_id VARCHAR NOT NULL, 
	t_s DOUBLE NOT NULL, 
	clock_offset_s DOUBLE NOT NULL, 
	receiver VARCHAR NOT NULL, 
	x_m DOUBLE NOT NULL, 
	y_m DOUBLE NOT NULL, 
	z_m DOUBLE NOT NULL, 
	bearing_deg DOUBLE, 
	sd_deg DOUBLE, 
	range_m DOUBLE, 
	range_sd_m DOUBLE, 
	rssi_dbm DOUBLE, 
	CONSTRAINT pk_measurements PRIMARY KEY ("key"), 
	CONSTRAINT fk_measurements_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_measurements_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "measurements" VALUES(1,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646455064487461e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(2,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646555069947243e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(3,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646655071020125e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(4,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.797826467550718069e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(5,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646855072450638e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(6,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646955073094363e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(7,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646455073809622e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(8,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646555074477191e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(9,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646655075478551e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(10,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646755076122285e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(11,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.7978264685507659912e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(12,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782646955077075956e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(13,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646456117200855e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(14,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646556121015546e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(15,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646656121802329e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(16,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646756122446059e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(17,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646856123089792e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(18,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646956123661995e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(19,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646456124305727e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(20,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646556124901769e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(21,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646656125378605e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(22,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646756125831606e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(23,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646856126284602e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(24,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782646956126713751e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(25,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647108568763728e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(26,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647208574700354e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(27,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647308575844764e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(28,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647408576846123e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(29,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.7978264750857782364e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(30,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','716333f9-fcef-427a-842d-5846c40eb16c',1.7978264760857880116e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(31,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647108579754827e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(32,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647208580589294e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(33,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647308581352229e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(34,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647408582139016e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(35,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.797826475085829258e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(36,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','716333f9-fcef-427a-842d-5846c40eb16c',1.79782647608583712574e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(37,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647109081983568e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(38,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.7978264720908639431e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(39,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647309087610242e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(40,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647409088587762e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(41,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647509089541434e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(42,'272233f4-9250-4be2-9c9c-33baf0eee27e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647609090518955e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(43,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647109091448783e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(44,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647209092307089e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(45,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647309093070037e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(46,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647409093809124e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(47,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647509094524384e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(48,'272233f4-9250-4be2-9c9c-33baf0eee27e','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','8dc4580a-2d1b-480b-91a9-9f9b83d483ce',1.79782647609095239636e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(49,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647459551239016e+09,0.0,'Reception array',0.4,13.6,0.0,1.17729350593300850389e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(50,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647459551239016e+09,0.0,'Reception array',0.4,13.6,0.0,1.34802999341168799679e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(51,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647459551239016e+09,0.0,'Office array',13.0,0.4,0.0,3.19474612262981850097e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(52,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647459551239016e+09,0.0,'Office array',13.0,0.4,0.0,2.99554501205695601125e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(53,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647459551239016e+09,0.0,'Meeting array',23.6,13.6,0.0,2.61267746051808728673e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(54,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647459551239016e+09,0.0,'Meeting array',23.6,13.6,0.0,2.29249292416766365927e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(55,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647459551239016e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.39335391358008791945e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(56,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647459551239016e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,311.385439946673,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(57,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647509551239011e+09,0.0,'Reception array',0.4,13.6,0.0,1.08726339516740750919e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(58,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647509551239011e+09,0.0,'Reception array',0.4,13.6,0.0,1.41164862724969822241e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(59,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647509551239011e+09,0.0,'Office array',13.0,0.4,0.0,3.26166468869436300794e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(60,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647509551239011e+09,0.0,'Office array',13.0,0.4,0.0,2.95484560413662961774e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(61,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647509551239011e+09,0.0,'Meeting array',23.6,13.6,0.0,2.63998469693378353903e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(62,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647509551239011e+09,0.0,'Meeting array',23.6,13.6,0.0,2.36120459550237370648e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(63,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647509551239011e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.36383046345516333996e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(64,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647509551239011e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,312.653210155546,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(65,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647559551239015e+09,0.0,'Reception array',0.4,13.6,0.0,1.23578966303772475043e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(66,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','a757c0d4-03a7-4213-81ad-e179d7c936b4',1.79782647559551239015e+09,0.0,'Reception array',0.4,13.6,0.0,1.34264981388478872755e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(67,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647559551239015e+09,0.0,'Office array',13.0,0.4,0.0,3.25379333416469705762e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(68,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','c29cb4a4-ba8c-442a-807b-7d89018476fb',1.79782647559551239015e+09,0.0,'Office array',13.0,0.4,0.0,2.90057892867247346657e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(69,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647559551239015e+09,0.0,'Meeting array',23.6,13.6,0.0,2.62945290636218203411e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(70,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','62cb2092-377e-4c58-b705-ff5a75a683f2',1.79782647559551239015e+09,0.0,'Meeting array',23.6,13.6,0.0,2.35552496037834401942e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(71,'9cae3e44-0f20-46ec-b126-e7f9544999dd','98a069e7-fb50-5443-aee4-0592592ee931','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647559551239015e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.43504351061216084417e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(72,'9cae3e44-0f20-46ec-b126-e7f9544999dd','d444a3cd-6adb-5491-9677-c965f2339f06','b807654b-3330-4eca-ac36-3c151937e44c',1.79782647559551239015e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.11105356206175372342e+02,4.0,NULL,NULL,NULL);
CREATE TABLE pairing_codes (
	digest VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_pairing_codes PRIMARY KEY (digest)
);
INSERT INTO "pairing_codes" VALUES('a0cd243650ef9e1972b21800d69647044b47ca88bc935da043763506bc4be99e','Unused','2026-12-21 04:29:37.893169');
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
INSERT INTO "periods" VALUES(1,2,6.0,9.0,'[[6.1875, 0.7, 0], [6.5625, 0.7, 0], [6.9375, 0.7, 0], [7.3125, 0.7, 0], [7.6875, 0.7, 0], [8.0625, 0.7, 0], [8.4375, 0.7, 0], [8.8125, 0.7, 0]]',0.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,3,9.0,12.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,8,24.0,27.0,'[[24.1875, 0.7, 30], [24.5625, 0.7, 30], [24.9375, 0.7, 30], [25.3125, 0.7, 30], [25.6875, 0.7, 30], [26.0625, 0.7, 30], [26.4375, 0.7, 30], [26.8125, 0.7, 30]]',30.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,9,27.0,30.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,10,30.0,33.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,11,33.0,36.0,'[[33.1875, 0.7, 140], [33.5625, 0.7, 140], [33.9375, 0.7, 140], [34.3125, 0.7, 140], [34.6875, 0.7, 140], [35.0625, 0.7, 140], [35.4375, 0.7, 140], [35.8125, 0.7, 140]]',140.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,12,36.0,39.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,13,39.0,42.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,14,42.0,45.0,'[[42.1875, 0.7, 200], [42.5625, 0.7, 200], [42.9375, 0.7, 200], [43.3125, 0.7, 200], [43.6875, 0.7, 200], [44.0625, 0.7, 200], [44.4375, 0.7, 200], [44.8125, 0.7, 200]]',200.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,15,45.0,48.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,16,48.0,51.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,17,51.0,54.0,'[[51.1875, 0.7, 280], [51.5625, 0.7, 280], [51.9375, 0.7, 280], [52.3125, 0.7, 280], [52.6875, 0.7, 280], [53.0625, 0.7, 280], [53.4375, 0.7, 280], [53.8125, 0.7, 280]]',280.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,18,54.0,57.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,19,57.0,60.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,20,60.0,63.0,'[[60.1875, 0.7, 10], [60.5625, 0.7, 10], [60.9375, 0.7, 10], [61.3125, 0.7, 10], [61.6875, 0.7, 10], [62.0625, 0.7, 10], [62.4375, 0.7, 10], [62.8125, 0.7, 10]]',10.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,21,63.0,66.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,22,66.0,69.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,23,69.0,72.0,'[[69.1875, 0.7, 90], [69.5625, 0.7, 90], [69.9375, 0.7, 90], [70.3125, 0.7, 90], [70.6875, 0.7, 90], [71.0625, 0.7, 90], [71.4375, 0.7, 90], [71.8125, 0.7, 90]]',90.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,24,72.0,75.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,25,75.0,78.0,'[]',NULL,NULL,1,0.0);
CREATE TABLE placed_zones (
	session_key INTEGER NOT NULL, 
	zone VARCHAR NOT NULL, 
	CONSTRAINT pk_placed_zones PRIMARY KEY (session_key, zone), 
	CONSTRAINT fk_placed_zones_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "placed_zones" VALUES(1,'Café');
CREATE TABLE positions (
	device_id VARCHAR NOT NULL, 
	t_s DOUBLE NOT NULL, 
	site_id VARCHAR NOT NULL, 
	x_m DOUBLE NOT NULL, 
	y_m DOUBLE NOT NULL, 
	xx_m2 DOUBLE NOT NULL, 
	xy_m2 DOUBLE NOT NULL, 
	yy_m2 DOUBLE NOT NULL, 
	smoothed BOOLEAN NOT NULL, 
	CONSTRAINT pk_positions PRIMARY KEY (device_id, t_s, site_id), 
	CONSTRAINT fk_positions_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_positions_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825879.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.0825481414794921875e+00,2.469699859619140625e+00,1.95764416633375333276e+01,8.33216654956505875517e-01,1.81821785583278905384e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825882.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.09375476837158203125e+00,2.47446584701538085937e+00,1.94786577080386074101e+01,7.91631312471400838681e-01,1.80310322295131109093e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825882.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.119297027587890625e+00,3.13986825942993164062e+00,19.3210556088646,0.709657095663249,1.73990253815861706243e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825882.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.1188812255859375e+00,3.7990970611572265625e+00,1.91528209155226853965e+01,5.84988824530250917099e-01,1.75514593663896500963e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825882.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.15127658843994140625e+00,4.4206333160400390625e+00,1.89443026975971413605e+01,3.15461381405490293161e-01,1.75533113912172944459e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825883.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.1881866455078125e+00,5.10587024688720703125e+00,1.88109074623156118377e+01,3.02940239030795921415e-01,1.69129159142052309938e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825883.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.21931934356689453125e+00,5.75385570526123046875e+00,1.87456184070180889023e+01,1.52101326303005685014e-01,1.69723814316977472671e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825884.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.21866321563720703125e+00,6.39357757568359375e+00,1.88517407035344035648e+01,6.22730592075258250484e-03,1.68414057733498179203e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825884.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.23488903045654296875e+00,7.0555400848388671875e+00,1.88639738225815420946e+01,-2.8325485220715422574e-02,1.67524138448799164713e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825884.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.2522602081298828125e+00,7.6919040679931640625e+00,1.89270792226381701084e+01,-6.05925045882921287088e-02,1.62549612713832614119e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825885.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.25128173828125,7.689502716064453125e+00,1.89312267747704723319e+01,-6.60099987503359741936e-02,1.62239189470813882643e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825888.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.238445281982421875e+00,7.67485332489013671875e+00,1.90009236266234431411e+01,-7.93333045754994747866e-02,1.62068963743113725328e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825900.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.6517047882080078125e+00,4.64947223663330078125e+00,5.69939371950401518773e+00,2.22546471819144942028e-01,1.28018346419720230322e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825900.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.9608001708984375e+00,5.21913623809814453125e+00,5.60411798288293283576e+00,2.07408318614293374348e-01,1.20725739665580866777e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825900.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.2806301116943359375e+00,5.79200839996337890625e+00,5.64897390574435753762e+00,2.68840143667686937156e-01,1.15613452223200963153e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825900.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.609340667724609375e+00,6.3622035980224609375e+00,5.71650937483372523217e+00,2.53740772176157425299e-01,1.10437413763646175013e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825901.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.905597686767578125e+00,6.9363918304443359375e+00,5.75991949774801,2.39511215790336184916e-01,1.06578960676142386887e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825901.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.2208709716796875e+00,7.503749847412109375e+00,5.90010657634156832074e+00,2.4071354471549144538e-01,1.01741835744306330369e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825902.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.5346965789794921875e+00,8.04391956329345703125e+00,6.02922064321210626758e+00,2.70238678569374835003e-01,9.66506001748400400686e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825902.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.83865261077880859375e+00,8.59318733215332,6.14793260765964344471e+00,2.34648868280115385775e-01,8.77344947294745325372e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825902.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.094661712646484375e+00,9.0805683135986328125e+00,6.43149996219602293479e+00,2.31766593609043197732e-01,7.73039754011699886682e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825903.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.09453487396240234375e+00,9.0815181732177734375e+00,6.42607393885668720656e+00,2.26821934340988240474e-01,7.73121148063309671094e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825906.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.0983180999755859375e+00,9.07029247283935546875e+00,6.42335858176743,2.32735507234413968591e-01,7.79496349546768385607e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825909.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.09725856781005859375e+00,9.0726566314697265625e+00,6.42034785059210211244e+00,2.31449797498702231068e-01,7.7709730355694639492e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825909.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.5384235382080078125e+00,8.6111164093017578125e+00,6.16882743953880563481e+00,8.61733860315492261605e-02,7.28400443758001392424e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825909.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.97121524810791,8.14531421661377,5.98047574538189063986e+00,-4.14392764517141215518e-02,6.64945103898477496429e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825909.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.04057426452636718754e+01,7.6843204498291015625e+00,5.75492030932395159936e+00,-1.10178670314620030801e-01,0.62659444850391,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825910.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.08359918594360351564e+01,7.20872020721435546875e+00,5.46893591126619060815e+00,-2.40156373564207048509e-01,0.627223487244916,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825910.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.12582130432128906254e+01,6.7521305084228515625e+00,5.27379035873874713047e+00,-2.93185983495678703647e-01,6.550232179141675104e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825911.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.16823978424072265629e+01,6.2933330535888671875e+00,5.06155970400040544632e+00,-3.66500817963080149919e-01,6.95123466748877816279e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825911.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.2121541976928710937e+01,5.84276580810546875e+00,4.87716066243023593784e+00,-4.24993010703566875818e-01,7.44364267522499623019e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825911.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.25494823455810546877e+01,5.38551044464111328125e+00,4.71069457717543738084e+00,-4.43962451541589142589e-01,7.88707945816205846512e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825912.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',12.55078125,5.388202667236328125e+00,4.70667104682643788748e+00,-4.46862685499002931788e-01,7.90701580382742186259e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825915.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.25506229400634765629e+01,5.3875751495361328125e+00,4.65385815657327306382e+00,-4.30543804693280240947e-01,0.840601233997144,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825918.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.25513553619384765625e+01,5.39083003997802734375e+00,4.64151812433554056269e+00,-4.32028807801433212265e-01,8.6706172578094919956e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825918.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.23665266036987304683e+01,4.81043243408203125e+00,4.4436612500486214472e+00,-3.72275247433794198581e-01,0.823358975394493,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825918.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.21578502655029296875e+01,4.22679233551025390625e+00,4.28779598090235225527e+00,-3.09438637860021514836e-01,7.66948143426852579906e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825918.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.19667043685913085935e+01,3.653400421142578125e+00,4.14406935132721798709e+00,-2.55989428792636419807e-01,7.30923913262454649775e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825919.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.17708845138549804691e+01,3.0543365478515625e+00,4.06902219258861919115e+00,-1.907646830182058717e-01,6.84982047359431245325e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825919.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.15685367584228515625e+01,2.47242259979248046875e+00,3.98827859293376807414e+00,-1.37084862291148634749e-01,0.659067069093905,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825920.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.13546552658081054685e+01,1.88373708724975585937e+00,3.93819668793383392824e+00,-1.17497827424128287177e-01,6.25106782588593090643e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825920.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.11631851196289062495e+01,1.32661008834838867187e+00,3.89099736943519225462e+00,-9.79907226833311578717e-02,5.46431700951327425919e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825920.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.09834384918212890625e+01,8.26193332672119140625e-01,3.86361536527369,-7.26051142604472593555e-02,4.13978962571765640721e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825921.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.09832897186279296873e+01,8.26413869857788085937e-01,3.86209760520328693189e+00,-7.26631107748487159447e-02,4.13614020529985582097e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825924.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.09832706451416015623e+01,8.30327510833740234375e-01,3.81285746496349897682e+00,-6.42113610609591350941e-02,4.52082796711458234639e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825927.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.0978773117065429687e+01,8.40443134307861328125e-01,3.76658092886048834202e+00,-6.56773204163056678606e-02,4.91527507966118659687e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825927.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.03396215438842773435e+01,9.4707202911376953125e-01,3.77007426097413178567e+00,-5.99321611774496360025e-02,4.64761363487069312228e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825927.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.70883274078369140625e+00,1.04975080490112304687e+00,3.78865434034437509325e+00,-5.47017662057056319735e-02,4.71923695733713843836e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825927.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.071727752685546875e+00,1.1570339202880859375e+00,3.80620073497648636617e+00,-3.851779925818026723e-02,5.09025044809237381393e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825928.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.43165397644043,1.27105951309204101562e+00,3.82757277329719736158e+00,-2.11258706407815091687e-02,5.68521965922484828759e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825928.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.79468536376953125e+00,1.37939882278442382812e+00,3.84820166648949602006e+00,-8.73433338693525157525e-03,6.49373258722566237821e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825929.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.160739898681640625e+00,1.48949527740478515625e+00,3.8707931533431945148e+00,6.25878086216103898808e-03,7.54581402041126891866e-01,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825929.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.519134521484375e+00,1.59535694122314453125e+00,3.89332550895305695703e+00,3.0058714329206259741e-02,0.896323619764101,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825929.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.87822055816650390625e+00,1.69977998733520507812e+00,3.91727333808322430996e+00,0.0602571781101559,1.05032450394244269986e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825930.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.878360748291015625e+00,1.69975376129150390625e+00,3.91809222427648329301e+00,6.11953255470604612353e-02,1.0494096542711166542e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825933.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.87615203857421875e+00,1.69942617416381835937e+00,3.88510720355790040159e+00,5.3893069799050584423e-02,1.08866103047345,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825936.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.87520694732666,1.69802093505859375e+00,3.8754588234747546771e+00,5.46843470016949578793e-02,1.10533810946593269441e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825936.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',5.98427486419677734375e+00,2.33570003509521484375e+00,3.90178430795223052385e+00,9.20237303814579465921e-02,1.08932244039676451308e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825936.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.099277496337890625e+00,2.9714260101318359375e+00,3.95770054327451781261e+00,1.29848843656962364967e-01,1.08676088561682826494e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825936.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.21002483367919921875e+00,3.6055850982666015625e+00,4.03632942357840374114e+00,1.58642934360522513959e-01,1.08611264286920561339e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825937.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.3241939544677734375e+00,4.24029827117919921875e+00,4.14353415606911568147e+00,1.86164975978833080461e-01,1.09195688108513611069e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825937.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.437191009521484375e+00,4.87953948974609375e+00,4.26741022672500847079e+00,2.09638726057535473845e-01,1.11087279690281226507e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825938.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.5465869903564453125e+00,5.52085971832275390625e+00,4.39973838856853305401e+00,2.26928618317815966598e-01,1.12862078596154113974e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825938.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.658283233642578125e+00,6.16534519195556640625e+00,4.57917230082564152837e+00,2.43151458968969724772e-01,1.16153396395788321981e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825938.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.7694683074951171875e+00,6.80050563812255859375e+00,4.7796778656468950075e+00,2.4067948627797036698e-01,1.20717644897275233617e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825939.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.76926422119140625e+00,6.8001861572265625e+00,4.78079328067157,0.239617962963093,1.20684352372468861602e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825942.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.7706584930419921875e+00,6.80110931396484375e+00,4.79039860260798100455e+00,2.46155611268514568079e-01,1.20749699561629286748e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825945.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',6.7705440521240234375e+00,6.798084259033203125e+00,4.79288715466794457142e+00,2.47210157715680084455e-01,1.21224170561715505201e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825945.1875,'272233f4-9250-4be2-9c9c-33baf0eee27e',7.4279460906982421875e+00,6.79026985168457,4.78118010796092,1.5646903423437230618e-01,1.15979555789410859745e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825945.5625,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.0811328887939453125e+00,6.7839717864990234375e+00,4.77146774997128542139e+00,8.89029702436237856399e-02,1.12580787649657754201e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825945.9375,'272233f4-9250-4be2-9c9c-33baf0eee27e',8.73484134674072265625e+00,6.781494140625,4.77233359761988218394e+00,8.83925920002770829086e-03,1.12509717973949752156e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825946.3125,'272233f4-9250-4be2-9c9c-33baf0eee27e',9.38794708251953125e+00,6.7801189422607421875e+00,4.78735627599857682668e+00,-0.0647174355989964,1.15845410141194471442e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825946.6875,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.00440883636474609375e+01,6.7776584625244140625e+00,4.81579621057128903771e+00,-1.42268704793689026999e-01,1.22245256663524859419e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825947.0625,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.07050676345825195316e+01,6.775623321533203125e+00,4.83963795745785,-2.05196964910189183495e-01,1.30327705281546646354e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825947.4375,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.13628654479980468745e+01,6.76807975769043,4.87774273352891629684e+00,-2.69249508926845737555e-01,1.40187171484462180792e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825947.8125,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.20245323181152343752e+01,6.7619419097900390625e+00,4.91394994778401450474e+00,-3.27121962378911890212e-01,1.52453209817416635019e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825948.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.20251541137695312495e+01,6.761608123779296875e+00,4.91338753138402406506e+00,-3.27381998320409817182e-01,1.52491725036057879094e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825951.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.20236835479736328127e+01,6.761409759521484375e+00,4.94505007213717373559e+00,-3.55123259181533090789e-01,1.50151591336335665793e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1797825954.0,'272233f4-9250-4be2-9c9c-33baf0eee27e',1.2024553298950195312e+01,6.7608318328857421875e+00,4.95949504310489430736e+00,-3.6439965140700802948e-01,1.49765875386151781079e+00,1);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646456117200855e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',2.99083566665649414062e+00,3.01852321624755859375e+00,0.0709606483578682,1.4917934313416481018e-02,7.30153769254684448242e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646556121015546e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.000732421875,3.03224468231201171875e+00,1.52442425489425659179e-01,3.56977060437202453613e-02,1.60673350095748901367e-01,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646656121802329e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.0061702728271484375e+00,3.0364093780517578125e+00,1.18142567574977874755e-01,1.49815557524561882019e-02,1.27373293042182922363e-01,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646756122446059e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.00582218170166,3.05793046951293945312e+00,9.72400009632110595703e-02,1.12661384046077728271e-02,1.10633768141269683837e-01,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646856123089792e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.00579977035522460937e+00,3.0557842254638671875e+00,9.25946161150932312011e-02,9.47809871286153793334e-03,1.02712698280811309814e-01,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782646956123661995e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.00774097442626953125e+00,3.05089712142944335937e+00,9.10575836896896362304e-02,1.13190459087491035461e-02,1.00156247615814208984e-01,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782647109081983568e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.01791286468505859375e+00,3.05926513671875,8.3132006227970123291e-02,0.00982991885393858,8.90166014432907104492e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.7978264720908639431e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.0193424224853515625e+00,3.05409336090087890625e+00,8.11124891042709350585e-02,6.80299382656812667846e-03,8.50192755460739135742e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782647309087610242e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.02270078659057617187e+00,3.060062408447265625e+00,8.10299441218376159667e-02,9.04760509729385375976e-03,9.24064218997955322265e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782647409088587762e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.023593902587890625e+00,3.0608539581298828125e+00,8.11540633440017700195e-02,9.85863432288169860839e-03,9.50034186244010925292e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782647509089541434e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.02465152740478515625e+00,3.05850744247436523437e+00,7.93223083019256591796e-02,1.03145241737365722656e-02,8.91846790909767150878e-02,0);
INSERT INTO "positions" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf',1.79782647609090518955e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.02999591827392578125e+00,3.06948995590209960937e+00,8.43734145164489746093e-02,1.14395152777433395385e-02,8.82082805037498474121e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646456124305727e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',2.99083805084228515625e+00,3.01852273941040039062e+00,0.0709601417183876,1.49183059111237525939e-02,7.30144381523132324218e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646556124901769e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.0020046234130859375e+00,3.03335094451904296875e+00,1.5232734382152557373e-01,3.55674475431442260742e-02,1.61183476448059082031e-01,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646656125378605e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.00342512130737304687e+00,3.0374813079833984375e+00,1.14860638976097106933e-01,1.41154527664184570312e-02,1.24392852187156677246e-01,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646756125831606e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.0047092437744140625e+00,3.0552387237548828125e+00,0.0971849262714386,1.33876632899045944213e-02,1.0849004983901977539e-01,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646856126284602e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.012821197509765625e+00,3.05785846710205078125e+00,9.13028791546821594238e-02,9.69049148261547088623e-03,9.98165458440780639648e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782646956126713751e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.00999402999877929687e+00,3.05365228652954101562e+00,8.4721475839614868164e-02,8.06455686688423156738e-03,9.30353328585624694824e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647109091448783e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.01210880279541,3.06219768524169921875e+00,8.16360563039779663085e-02,1.12277036532759666442e-02,8.98349806666374206542e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647209092307089e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.01856088638305664062e+00,3.0679931640625,7.7216796576976776123e-02,1.35614825412631034851e-02,8.51955190300941467285e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647309093070037e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.02631282806396484375e+00,3.0829982757568359375e+00,8.44006240367889404296e-02,1.26447174698114395141e-02,8.57939571142196655273e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647409093809124e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.02459192276000976562e+00,3.089473724365234375e+00,9.3048438429832458496e-02,1.13443927839398384094e-02,8.46902951598167419433e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647509094524384e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.0251140594482421875e+00,3.0876007080078125e+00,9.23520252108573913574e-02,1.2733609415590763092e-02,8.08014050126075744628e-02,0);
INSERT INTO "positions" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d',1.79782647609095239636e+09,'272233f4-9250-4be2-9c9c-33baf0eee27e',3.03163814544677734375e+00,3.08059597015380859375e+00,0.087796650826931,1.31889348849654197692e-02,7.97024965286254882812e-02,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79782647459551239016e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',4.37413263320922851562e+00,1.13825569152832031252e+01,1.96537959575653076171e+00,-1.02780580520629882812e+00,7.4341398477554321289e-01,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79782647509551239011e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',4.53102731704711914062e+00,1.16568031311035156247e+01,2.01892209053039550781e+00,-8.23395967483520507812e-01,0.847314178943634,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79782647559551239015e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',4.563915252685546875e+00,1.1450566291809082031e+01,1.97179925441741943359e+00,-8.42412233352661132812e-01,9.44704413414001464843e-01,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79782647459551239016e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',9.58802032470703125e+00,2.42843914031982421875e+00,1.14594912528991699218e+00,-6.96375131607055664062e-01,0.718502938747406,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79782647509551239011e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',9.1783351898193359375e+00,2.49500036239624023437e+00,1.1638380289077758789e+00,-5.53459763526916503906e-01,8.19130122661590576171e-01,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79782647559551239015e+09,'9cae3e44-0f20-46ec-b126-e7f9544999dd',9.0342845916748046875e+00,2.45916461944580078125e+00,1.14985597133636474609e+00,-4.535980224609375e-01,9.67998623847961425781e-01,0);
CREATE TABLE rates (
	"key" INTEGER NOT NULL, 
	site_id VARCHAR NOT NULL, 
	receiver_id VARCHAR NOT NULL, 
	first_s DOUBLE NOT NULL, 
	last_s DOUBLE NOT NULL, 
	frames JSON NOT NULL, 
	CONSTRAINT pk_rates PRIMARY KEY ("key"), 
	CONSTRAINT fk_rates_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "rates" VALUES(1,'9cae3e44-0f20-46ec-b126-e7f9544999dd','0d67d807-51c8-4af8-b0ef-eae23e00a531',1797826473.89415,1.79782647429463601114e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826473.89415, 1797826473.9942715, 1797826474.094393, 1797826474.1945145, 1797826474.294636], "rows": [[19.13, -19.13, -9.507, 9.507, 0.0, 0.5509, 0.5509, 1.102, 1.102, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 19.13, 0.4093, 1.0, 0.009572], [10.53, -10.53, 20.89, -20.89, 0.0, 0.7142, 0.7142, 0.8172, 0.8172, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 10.54, 0.4381, 0.7741, 0.009793], [20.92, -20.92, 17.57, -17.57, 0.0, 0.5896, 0.5896, 1.006, 1.006, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 21.14, 0.1853, 0.8887, 0.01029], [-20.68, 20.68, 34.51, -34.51, 0.0, 0.3241, 0.3241, 0.9384, 0.9384, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 21.16, 0.1958, 0.4703, 0.01036], [-23.53, 23.53, -13.43, 13.43, 0.0, 0.52, 0.52, 0.783, 0.783, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 23.54, 0.1844, 0.6581, 0.01]]}');
INSERT INTO "rates" VALUES(2,'9cae3e44-0f20-46ec-b126-e7f9544999dd','9d0073e2-43eb-44e4-b2b1-2c699eba6cbf',1797826473.89415,1.79782647429463601114e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826473.89415, 1797826473.9942715, 1797826474.094393, 1797826474.1945145, 1797826474.294636], "rows": [[24.63, -24.63, -31.87, 31.87, 0.0, 0.9235, 0.9235, 2.153, 2.153, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 24.63, 0.8959, 1.0, 0.01072], [-18.1, 18.1, -18.03, 18.03, 0.0, 0.5701, 0.5701, 1.151, 1.151, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 18.12, 0.4634, 1.0, 0.01069], [-7.786, 7.786, -14.86, 14.86, 0.0, 0.5506, 0.5506, 0.7844, 0.7844, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 7.81, 0.2884, 1.0, 0.01046], [-21.27, 21.27, -15.49, 15.49, 0.0, 0.3536, 0.3536, 1.304, 1.304, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 21.28, 0.2608, 1.0, 0.01046], [6.923, -6.923, 18.26, -18.26, 0.0, 1.325, 1.325, 1.027, 1.027, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 3.606, 0.2712, 0.4508, 0.009884]]}');
INSERT INTO "rates" VALUES(3,'9cae3e44-0f20-46ec-b126-e7f9544999dd','e89cda2e-f203-410e-a008-8a51a6415c97',1797826473.89415,1.79782647429463601114e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826473.89415, 1797826473.9942715, 1797826474.094393, 1797826474.1945145, 1797826474.294636], "rows": [[17.13, -17.13, -33.77, 33.77, 0.0, 0.307, 0.307, 0.9768, 0.9768, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 16.91, 0.2063, 0.7619, 0.01241], [-16.05, 16.05, 23.46, -23.46, 0.0, 0.7743, 0.7743, 0.9554, 0.9554, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 16.06, 0.6105, 1.0, 0.01204], [4.791, -4.791, -16.65, 16.65, 0.0, 0.5348, 0.5348, 0.718, 0.718, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 4.803, 0.2154, 0.7198, 0.01144], [-14.39, 14.39, 33.13, -33.13, 0.0, 0.305, 0.305, 0.9881, 0.9881, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 14.43, 0.2187, 1.0, 0.01162], [13.82, -13.82, -28.17, 28.17, 0.0, 1.358, 1.358, 0.7582, 0.7582, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 28.17, 0.2238, 0.394, 0.01167]]}');
INSERT INTO "rates" VALUES(4,'9cae3e44-0f20-46ec-b126-e7f9544999dd','0d67d807-51c8-4af8-b0ef-eae23e00a531',1.79782647439475774765e+09,1.79782647479524374011e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.3947577, 1797826474.4948792, 1797826474.5950007, 1797826474.6951222, 1797826474.7952437], "rows": [[-22.94, 22.94, -21.76, 21.76, 0.0, 0.5534, 0.5534, 1.211, 1.211, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 23.06, 0.5109, 1.0, 0.009898], [3.957, -3.957, 26.18, -26.18, 0.0, 0.4204, 0.4204, 0.8782, 0.8782, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 3.894, 0.178, 0.7002, 0.009957], [35.24, -35.24, -11.69, 11.69, 0.0, 0.5411, 0.5411, 0.8479, 0.8479, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 35.34, 0.2364, 0.5524, 0.01021], [-11.78, 11.78, -8.954, 8.954, 0.0, 0.4158, 0.4158, 1.166, 1.166, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 11.72, 0.2988, 1.0, 0.01076], [-8.701, 8.701, -13.77, 13.77, 0.0, 0.5438, 0.5438, 0.7675, 0.7675, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 8.828, 0.2664, 0.6501, 0.01106]]}');
INSERT INTO "rates" VALUES(5,'9cae3e44-0f20-46ec-b126-e7f9544999dd','9d0073e2-43eb-44e4-b2b1-2c699eba6cbf',1.79782647439475774765e+09,1.79782647479524374011e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.3947577, 1797826474.4948792, 1797826474.5950007, 1797826474.6951222, 1797826474.7952437], "rows": [[-26.36, 26.36, 0.6853, -0.6853, 0.0, 0.7739, 0.7739, 2.374, 2.374, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 2.286, 0.298, 0.511, 0.009245], [24.81, -24.81, 20.53, -20.53, 0.0, 0.3085, 0.3085, 1.078, 1.078, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 24.74, 0.2256, 1.0, 0.009599], [16.39, -16.39, -21.8, 21.8, 0.0, 0.2943, 0.2943, 1.145, 1.145, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 16.42, 0.2195, 0.5881, 0.00988], [16.22, -16.22, -10.36, 10.36, 0.0, 0.4888, 0.4888, 0.7215, 0.7215, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 15.78, 0.2677, 0.4941, 0.009672], [7.17, -7.17, 21.83, -21.83, 0.0, 1.784, 1.784, 1.055, 1.055, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 3.94, 0.4258, 0.3846, 0.009716]]}');
INSERT INTO "rates" VALUES(6,'9cae3e44-0f20-46ec-b126-e7f9544999dd','e89cda2e-f203-410e-a008-8a51a6415c97',1.79782647439475774765e+09,1.79782647479524374011e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.3947577, 1797826474.4948792, 1797826474.5950007, 1797826474.6951222, 1797826474.7952437], "rows": [[-28.6, 28.6, -11.72, 11.72, 0.0, 0.4505, 0.4505, 0.7309, 0.7309, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 28.62, 0.1874, 0.77, 0.01125], [-10.99, 10.99, -30.66, 30.66, 0.0, 0.444, 0.444, 0.9957, 0.9957, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 10.98, 0.3331, 1.0, 0.01151], [19.46, -19.46, -30.45, 30.45, 0.0, 0.5255, 0.5255, 1.13, 1.13, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 19.46, 0.408, 1.0, 0.01244], [20.42, -20.42, -26.0, 26.0, 0.0, 0.7477, 0.7477, 0.7604, 0.7604, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 20.44, 0.2947, 0.4635, 0.01259], [-6.684, 6.684, -21.36, 21.36, 0.0, 0.9517, 0.9517, 1.021, 1.021, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 7.173, 0.3748, 1.0, 0.01189]]}');
INSERT INTO "rates" VALUES(7,'9cae3e44-0f20-46ec-b126-e7f9544999dd','0d67d807-51c8-4af8-b0ef-eae23e00a531',1.79782647489536523822e+09,1.79782647529585146899e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.8953652, 1797826474.9954867, 1797826475.0956082, 1797826475.19573, 1797826475.2958515], "rows": [[-14.53, 14.53, -27.91, 27.91, 0.0, 1.563, 1.563, 1.772, 1.772, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 9.042, 0.2608, 0.5806, 0.01027], [32.78, -32.78, -9.024, 9.024, 0.0, 0.708, 0.708, 0.7763, 0.7763, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 32.75, 0.2441, 0.5835, 0.009376], [-8.025, 8.025, 24.38, -24.38, 0.0, 0.5396, 0.5396, 0.8041, 0.8041, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 24.39, 0.3253, 0.5186, 0.009291], [12.95, -12.95, 28.95, -28.95, 0.0, 0.7082, 0.7082, 0.7503, 0.7503, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 28.98, 0.216, 0.3607, 0.00944], [13.17, -13.17, 35.23, -35.23, 0.0, 0.4189, 0.4189, 0.7714, 0.7714, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 13.03, 0.2116, 0.5718, 0.009722]]}');
INSERT INTO "rates" VALUES(8,'9cae3e44-0f20-46ec-b126-e7f9544999dd','9d0073e2-43eb-44e4-b2b1-2c699eba6cbf',1.79782647489536523822e+09,1.79782647529585146899e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.8953652, 1797826474.9954867, 1797826475.0956082, 1797826475.19573, 1797826475.2958515], "rows": [[22.06, -22.06, -32.08, 32.08, 0.0, 0.5281, 0.5281, 0.7953, 0.7953, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 22.16, 0.2013, 0.5213, 0.009757], [22.58, -22.58, 35.49, -35.49, 0.0, 0.341, 0.341, 0.8287, 0.8287, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 22.49, 0.1856, 0.6315, 0.009944], [-24.15, 24.15, -1.232, 1.232, 0.0, 0.6121, 0.6121, 1.528, 1.528, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 2.159, 0.4482, 0.652, 0.009993], [-31.54, 31.54, 25.4, -25.4, 0.0, 0.5813, 0.5813, 0.7055, 0.7055, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 31.32, 0.3141, 0.5599, 0.009975], [-30.43, 30.43, -35.87, 35.87, 0.0, 0.2532, 0.2532, 1.201, 1.201, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 30.47, 0.2138, 1.0, 0.009937]]}');
INSERT INTO "rates" VALUES(9,'9cae3e44-0f20-46ec-b126-e7f9544999dd','e89cda2e-f203-410e-a008-8a51a6415c97',1.79782647489536523822e+09,1.79782647529585146899e+09,'{"carrier_hz": 5240000000.0, "t_s": [1797826474.8953652, 1797826474.9954867, 1797826475.0956082, 1797826475.19573, 1797826475.2958515], "rows": [[-7.373, 7.373, -31.31, 31.31, 0.0, 0.5609, 0.5609, 0.7491, 0.7491, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 7.366, 0.2249, 0.6408, 0.01188], [17.62, -17.62, -28.94, 28.94, 0.0, 0.4577, 0.4577, 0.9322, 0.9322, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 17.63, 0.2516, 1.0, 0.01233], [18.31, -18.31, 0.1285, -0.1285, 0.0, 0.567, 0.567, 2.127, 2.127, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 2.242, 0.3485, 0.435, 0.01236], [-18.14, 18.14, 31.97, -31.97, 0.0, 0.3924, 0.3924, 1.009, 1.009, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 17.61, 0.2924, 0.7944, 0.01247], [22.5, -22.5, 31.91, -31.91, 0.0, 0.7037, 0.7037, 0.8317, 0.8317, 0.7, 0.0, 0.0, 0.0, 0.0, 0.4, 0.0, 31.92, 0.485, 1.0, 0.01236]]}');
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
INSERT INTO "readings" VALUES(1,12,0,39.0,-5.78579728353786890701e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,13,0,42.0,-5.78579728353786890701e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,15,0,48.0,-5.12665542747708329312e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,16,0,51.0,-5.12665542747708329312e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,18,0,57.0,-63.9062029288736,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,19,0,60.0,-63.9062029288736,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,21,0,66.0,-6.51934879466052876742e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,22,0,69.0,-6.51934879466052876742e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,24,0,75.0,-6.06791065596154766126e+01,'aa:bb:cc:00:00:01',5180.0);
INSERT INTO "readings" VALUES(1,25,0,78.0,-6.06791065596154766126e+01,'aa:bb:cc:00:00:01',5180.0);
CREATE TABLE receivers (
	id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	settings JSON NOT NULL, 
	created_at DATETIME NOT NULL, 
	last_report_at DATETIME, 
	clock_offset_s DOUBLE, 
	health JSON, 
	CONSTRAINT pk_receivers PRIMARY KEY (id), 
	CONSTRAINT fk_receivers_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "receivers" VALUES('716333f9-fcef-427a-842d-5846c40eb16c','272233f4-9250-4be2-9c9c-33baf0eee27e','{"name": "At 0", "x_m": 0.0, "y_m": 0.0, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:36.477083','2026-12-21 04:14:37.089507',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 2, "measurements": 24, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826476.0858371, "clocks": []}');
INSERT INTO "receivers" VALUES('8dc4580a-2d1b-480b-91a9-9f9b83d483ce','272233f4-9250-4be2-9c9c-33baf0eee27e','{"name": "At 6", "x_m": 6.0, "y_m": 0.0, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:36.480264','2026-12-21 04:14:37.094317',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 2, "measurements": 24, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826476.0909524, "clocks": []}');
INSERT INTO "receivers" VALUES('a757c0d4-03a7-4213-81ad-e179d7c936b4','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Reception array", "x_m": 0.4, "y_m": 13.6, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.139295','2026-12-21 04:14:37.246696',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 6, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826475.5955124, "clocks": []}');
INSERT INTO "receivers" VALUES('c29cb4a4-ba8c-442a-807b-7d89018476fb','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Office array", "x_m": 13.0, "y_m": 0.4, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.141206','2026-12-21 04:14:37.249308',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 6, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826475.5955124, "clocks": []}');
INSERT INTO "receivers" VALUES('62cb2092-377e-4c58-b705-ff5a75a683f2','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Meeting array", "x_m": 23.6, "y_m": 13.6, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.143400','2026-12-21 04:14:37.251504',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 6, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826475.5955124, "clocks": []}');
INSERT INTO "receivers" VALUES('b807654b-3330-4eca-ac36-3c151937e44c','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Array behind a cabinet", "x_m": 23.6, "y_m": 0.4, "z_m": 0.0, "measure": null, "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.145714','2026-12-21 04:14:37.253941',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 6, "rate_frames": 0, "unknown": 0, "last_measured_s": 1797826475.5955124, "clocks": []}');
INSERT INTO "receivers" VALUES('0d67d807-51c8-4af8-b0ef-eae23e00a531','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Lab east", "x_m": 6.5, "y_m": 0.5, "z_m": 0.0, "measure": "passive", "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.147911','2026-12-21 04:14:37.260319',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 0, "rate_frames": 15, "unknown": 0, "last_measured_s": 1797826475.2958515, "clocks": []}');
INSERT INTO "receivers" VALUES('9d0073e2-43eb-44e4-b2b1-2c699eba6cbf','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Lab far", "x_m": 6.5, "y_m": 6.5, "z_m": 0.0, "measure": "passive", "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.150003','2026-12-21 04:14:37.266923',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 0, "rate_frames": 15, "unknown": 0, "last_measured_s": 1797826475.2958515, "clocks": []}');
INSERT INTO "receivers" VALUES('e89cda2e-f203-410e-a008-8a51a6415c97','9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Lab north", "x_m": 0.5, "y_m": 6.5, "z_m": 0.0, "measure": "passive", "carrier_hz": null, "facing_deg": null, "antenna_spacing_m": null, "antennas": [], "phase_offsets_rad": [], "range_offset_m": 0.0}','2026-12-21 04:14:37.152225','2026-12-21 04:14:37.273720',NULL,'{"status": "ok", "message": "", "condition": null, "reports": 3, "measurements": 0, "rate_frames": 15, "unknown": 0, "last_measured_s": 1797826475.2958515, "clocks": []}');
CREATE TABLE reports (
	receiver_id VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	received_at DATETIME NOT NULL, 
	CONSTRAINT pk_reports PRIMARY KEY (receiver_id, id), 
	CONSTRAINT fk_reports_receiver_id FOREIGN KEY(receiver_id) REFERENCES receivers (id) ON DELETE CASCADE
);
INSERT INTO "reports" VALUES('716333f9-fcef-427a-842d-5846c40eb16c','f4a4cdf0-1a08-4bb3-88d8-384d6b683651','2026-12-21 04:14:36.560192');
INSERT INTO "reports" VALUES('8dc4580a-2d1b-480b-91a9-9f9b83d483ce','15d19fcc-0193-4177-bc8d-e11b29a9d4aa','2026-12-21 04:14:36.564034');
INSERT INTO "reports" VALUES('716333f9-fcef-427a-842d-5846c40eb16c','f2930558-831a-4c29-a1a0-856887f7e671','2026-12-21 04:14:37.089906');
INSERT INTO "reports" VALUES('8dc4580a-2d1b-480b-91a9-9f9b83d483ce','16ca765d-f49f-4339-b5fd-a3729903c4b5','2026-12-21 04:14:37.094686');
CREATE TABLE senders (
	address VARCHAR NOT NULL, 
	device_id VARCHAR NOT NULL, 
	CONSTRAINT pk_senders PRIMARY KEY (address), 
	CONSTRAINT fk_senders_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE
);
INSERT INTO "senders" VALUES('00:16:ea:12:34:56','7706571d-1104-4bd6-a03f-1ba2cc2f2daf');
INSERT INTO "senders" VALUES('stranger','c7d26fc0-5a2d-4fac-9498-19dd2d48a98d');
INSERT INTO "senders" VALUES('02:00:00:00:53:00','98a069e7-fb50-5443-aee4-0592592ee931');
INSERT INTO "senders" VALUES('02:00:00:00:53:01','d444a3cd-6adb-5491-9677-c965f2339f06');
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
	progress JSON, site_id VARCHAR, notes VARCHAR DEFAULT '' NOT NULL, origin JSON, placement JSON, clock_offset_s DOUBLE, 
	CONSTRAINT pk_sessions PRIMARY KEY ("key"), 
	CONSTRAINT fk_sessions_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT uq_sessions_id UNIQUE (id)
);
INSERT INTO "sessions" VALUES(1,'6e597e30-846b-4318-ab37-45963570699e','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','Second floor 二',0,'{"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}','2026-12-21 04:04:36.000000','2026-12-21 04:05:54.000000',1,22,25,56,3.91999999999999957376e+01,'{"t_s": 78.0, "status": "uncertain", "message": "The signal has not told enough yet. Walk on to new places, with turns.", "bearing_deg": 353.0, "within_deg": 31.9, "range_m": 6.08, "range_low_m": 4.49, "range_high_m": 10.05, "x_m": 5.541804189687319, "y_m": 7.3849679151286685, "readings": 15, "bssid": "aa:bb:cc:00:00:01", "north_known": true, "candidates": [], "leg_index": 5, "leg_probabilities": [0.026, 0.974], "advice": {"heading_deg": 22.5, "distance_m": 4.9, "steps": 7, "alternatives_deg": [337.5, 67.5, 292.5, 112.5, 247.5, 202.5, 157.5]}, "settled_by": []}','{"version": 1, "unbroken": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "_machine": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "state": "STAT-2", "leg": {"index": 0, "start_s": 6.0, "t_s": 9.0, "x_m": 0.0, "y_m": 5.6000000000000005, "heading_deg": 0.0, "distance_m": 5.6000000000000005, "r1_m": 12.16552506059644, "r2_m": 12.528367810692664, "candidates_deg": [73.30075576600636, 286.6992442339936], "status": "two_candidates", "probabilities": []}, "position": {"x_m": 0.0, "y_m": 5.6000000000000005, "steps": 8, "distance_m": 5.6000000000000005}, "_origin": {"total_dbm": -138.08628116947898, "count": 2}, "_destination": {"total_dbm": -69.34946788043048, "count": 1}, "_move": {"start_s": 6.0, "end_s": 9.0, "distance_m": 5.6000000000000005, "heading": {"east": 0.0, "north": 5.6000000000000005, "weight": 5.6000000000000005}}, "_last_reading": {"t_s": 12.0, "rssi_dbm": -69.34946788043048, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "_last_step_s": 8.8125, "_last_period_end_s": 12.0}, "_evidence": {"position": {"x_m": 0.0, "y_m": 5.6000000000000005, "steps": 8, "distance_m": 5.6000000000000005}, "drift_m2": 0.3789876102803002, "blind_m": 0.0, "t_s": 12.0, "heading_deg": 0, "north_known": true, "link": {"t_s": 12.0, "rssi_dbm": -69.34946788043048, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "link_since_s": 0.0, "readings": 3, "places": [{"x_m": 0.0, "y_m": 0.0, "drift_m2": 0.0, "rssi_dbm": -69.04314058473949, "readings": 2, "spots": 1}, {"x_m": 0.0, "y_m": 5.6000000000000005, "drift_m2": 0.3789876102803002, "rssi_dbm": -69.34946788043048, "readings": 1, "spots": 1}], "sightings": []}}, "gap_index": 4, "ahead": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "_machine": {"settings": {"period_s": 3.0, "step_length_m": null, "method": "default", "path_loss": {"reference_dbm": -43.0, "exponent": 2.4, "shadowing_db": 4.0, "reference_sd_db": 7.0, "exponent_sd": 0.6, "correlation": 0.0}}, "state": "STAT-2", "leg": {"index": 5, "start_s": 69.0, "t_s": 72.0, "x_m": 5.541804189687319, "y_m": 7.3849679151286685, "heading_deg": 90.0, "distance_m": 5.6000000000000005, "r1_m": 8.408696246821231, "r2_m": 5.452923940034689, "candidates_deg": [189.05501040565997, 350.94498959434003], "status": "two_candidates", "probabilities": []}, "position": {"x_m": 5.541804189687319, "y_m": 7.3849679151286685, "steps": 56, "distance_m": 39.20000000000001}, "_origin": {"total_dbm": -130.38697589321058, "count": 2}, "_destination": {"total_dbm": -121.35821311923095, "count": 2}, "_move": {"start_s": 69.0, "end_s": 72.0, "distance_m": 5.6000000000000005, "heading": {"east": 5.6000000000000005, "north": 3.4290110376125893e-16, "weight": 5.6000000000000005}}, "_last_reading": {"t_s": 78.0, "rssi_dbm": -60.67910655961548, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "_last_step_s": 71.8125, "_last_period_end_s": 78.0}, "_evidence": {"position": {"x_m": 5.541804189687319, "y_m": 7.3849679151286685, "steps": 56, "distance_m": 39.20000000000001}, "drift_m2": 60.97291327196218, "blind_m": 0.0, "t_s": 78.0, "heading_deg": 90, "north_known": true, "link": {"t_s": 78.0, "rssi_dbm": -60.67910655961548, "bssid": "aa:bb:cc:00:00:01", "frequency_mhz": 5180.0}, "link_since_s": 0.0, "readings": 15, "places": [{"x_m": 0.0, "y_m": 0.0, "drift_m2": 0.0, "rssi_dbm": -69.04314058473949, "readings": 2, "spots": 1}, {"x_m": 0.0, "y_m": 5.6000000000000005, "drift_m2": 0.3789876102803002, "rssi_dbm": -69.34946788043048, "readings": 1, "spots": 1}, {"x_m": 2.8, "y_m": 10.449742261192858, "drift_m2": 59.07797522056062, "rssi_dbm": -66.11352421019706, "readings": 2, "spots": 1}, {"x_m": 6.399610614244619, "y_m": 6.159893379726585, "drift_m2": 59.45696283084093, "rssi_dbm": -57.85797283537869, "readings": 2, "spots": 1}, {"x_m": 4.484297811620873, "y_m": 0.8976147033254969, "drift_m2": 59.83595044112124, "rssi_dbm": -51.26655427477083, "readings": 2, "spots": 1}, {"x_m": -1.0306256052474911, "y_m": 1.8700444982603046, "drift_m2": 60.21493805140155, "rssi_dbm": -63.9062029288736, "readings": 2, "spots": 1}, {"x_m": -0.05819581031268156, "y_m": 7.3849679151286685, "drift_m2": 60.593925661681865, "rssi_dbm": -65.19348794660529, "readings": 2, "spots": 1}, {"x_m": 5.541804189687319, "y_m": 7.3849679151286685, "drift_m2": 60.97291327196218, "rssi_dbm": -60.67910655961548, "readings": 2, "spots": 1}], "sightings": []}}, "next_index": 26}','272233f4-9250-4be2-9c9c-33baf0eee27e','Two
lines',NULL,NULL,NULL);
CREATE TABLE sign_ins (
	digest VARCHAR NOT NULL, 
	account_id VARCHAR, 
	is_link BOOLEAN NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_ins PRIMARY KEY (digest), 
	CONSTRAINT fk_sign_ins_account_id FOREIGN KEY(account_id) REFERENCES accounts (id) ON DELETE CASCADE
);
INSERT INTO "sign_ins" VALUES('517a9a924203e8dd725594852263032ae4c631c7669f57ef1829e285d56e3147','90b630db-679b-4781-b705-666408cde9da',0,'2027-01-20 04:14:37.891305');
CREATE TABLE site_bssids (
	bssid VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	CONSTRAINT pk_site_bssids PRIMARY KEY (bssid), 
	CONSTRAINT fk_site_bssids_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "site_bssids" VALUES('aa:bb:cc:00:00:01','272233f4-9250-4be2-9c9c-33baf0eee27e');
INSERT INTO "site_bssids" VALUES('02:00:00:00:52:01','9cae3e44-0f20-46ec-b126-e7f9544999dd');
INSERT INTO "site_bssids" VALUES('02:00:00:00:52:02','9cae3e44-0f20-46ec-b126-e7f9544999dd');
CREATE TABLE site_images (
	site_id VARCHAR NOT NULL, 
	media_type VARCHAR NOT NULL, 
	width_px INTEGER NOT NULL, 
	height_px INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_site_images PRIMARY KEY (site_id), 
	CONSTRAINT fk_site_images_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "site_images" VALUES('272233f4-9250-4be2-9c9c-33baf0eee27e','image/png',40,20,X'89504E470D0A1A0A0000000D49484452000000280000001408020000007024E8EC0000003249444154789C6364A000FCFFFF9F6CBD4C94584C0918B578D4E2518B87BEC58C94943E94809117D4A3168F5A3C6A31D5000064760621D5DAC9EA0000000049454E44AE426082');
CREATE TABLE sites (
	id VARCHAR NOT NULL, 
	settings JSON NOT NULL, 
	revision INTEGER NOT NULL, 
	simulated BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_sites PRIMARY KEY (id)
);
INSERT INTO "sites" VALUES('272233f4-9250-4be2-9c9c-33baf0eee27e','{"name": "Caf\u00e9 ''Nord''", "north_deg": 0.0, "plan": {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "floor"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [20, 0], [20, 10], [0, 10], [0, 0]]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "Polygon", "coordinates": [[[18, 8], [20, 8], [20, 10], [18, 10], [18, 8]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Caf\u00e9"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [5, 0], [5, 5], [0, 5], [0, 0]]]}}]}, "image_frame": null, "access_points": [{"name": "AP", "x_m": 12.0, "y_m": 2.0, "z_m": 0.0, "bssids": ["aa:bb:cc:00:00:01"]}], "path_loss": null, "transmitter": null, "entrance": null, "keep_unknown_senders": true}',4,0,'2026-12-21 04:14:36.458122');
INSERT INTO "sites" VALUES('9cae3e44-0f20-46ec-b126-e7f9544999dd','{"name": "Simulated office", "north_deg": 12.0, "plan": {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "floor"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [24, 0], [24, 14], [0, 14], [0, 0]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Lab"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [7, 0], [7, 7], [0, 7], [0, 0]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Open office"}, "geometry": {"type": "Polygon", "coordinates": [[[7, 0], [24, 0], [24, 7], [7, 7], [7, 0]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Reception"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 9], [8, 9], [8, 14], [0, 14], [0, 9]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Kitchen"}, "geometry": {"type": "Polygon", "coordinates": [[[8, 9], [15, 9], [15, 14], [8, 14], [8, 9]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Meeting room"}, "geometry": {"type": "Polygon", "coordinates": [[[15, 9], [24, 9], [24, 14], [15, 14], [15, 9]]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "Polygon", "coordinates": [[[12, 3.2], [19, 3.2], [19, 4.4], [12, 4.4], [12, 3.2]]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "Polygon", "coordinates": [[[18, 12], [22, 12], [22, 13], [18, 13], [18, 12]]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[7, 0], [7, 7], [6, 7]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[0, 7], [4.5, 7]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[7, 7], [9, 7]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[11, 7], [20, 7]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[22, 7], [24, 7]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[0, 9], [3, 9]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[5, 9], [10.5, 9]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[12.5, 9], [18, 9]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[20, 9], [24, 9]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[8, 9], [8, 14]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "LineString", "coordinates": [[15, 9], [15, 14]]}}]}, "image_frame": null, "access_points": [{"name": "West AP", "x_m": 6.0, "y_m": 8.0, "z_m": 1.2, "bssids": ["02:00:00:00:52:01"]}, {"name": "East AP", "x_m": 18.0, "y_m": 8.0, "z_m": 1.2, "bssids": ["02:00:00:00:52:02"]}], "path_loss": null, "transmitter": {"x_m": 0.5, "y_m": 0.5, "sender": null}, "entrance": {"x_m": 5.0, "y_m": 5.0, "radius_m": 1.5}, "keep_unknown_senders": false}',8,1,'2026-12-21 04:14:37.136099');
CREATE TABLE "tokens" (
	digest VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	device_id VARCHAR, 
	created_at DATETIME NOT NULL, 
	revoked_at DATETIME, 
	account_id VARCHAR, 
	receiver_id VARCHAR, 
	CONSTRAINT pk_tokens PRIMARY KEY (digest), 
	CONSTRAINT fk_tokens_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_tokens_account_id FOREIGN KEY(account_id) REFERENCES accounts (id) ON DELETE CASCADE, 
	CONSTRAINT fk_tokens_receiver_id FOREIGN KEY(receiver_id) REFERENCES receivers (id) ON DELETE CASCADE
);
INSERT INTO "tokens" VALUES('59f99e90e6e926040de4f8f9b1539521d41d423660c76f6fd3917a32677606b5','receiver',NULL,'2026-12-21 04:14:36.478037',NULL,NULL,'716333f9-fcef-427a-842d-5846c40eb16c');
INSERT INTO "tokens" VALUES('2108231dddaf8e07159fc9f25abbe93aebb918311b9934ff6f4a90b14498a579','receiver',NULL,'2026-12-21 04:14:36.480567',NULL,NULL,'8dc4580a-2d1b-480b-91a9-9f9b83d483ce');
INSERT INTO "tokens" VALUES('99226ab6c5d7cefe824223398fc0b28036927e06ed0e9b7de4ec3aa7e4afc1c4','phone','7706571d-1104-4bd6-a03f-1ba2cc2f2daf','2026-12-21 04:14:36.486680',NULL,NULL,NULL);
INSERT INTO "tokens" VALUES('e3ac5bac0740c60e2b27b252247b11f8a640f60ffae7b89b16738a50e9bc35b7','receiver',NULL,'2026-12-21 04:14:37.139581',NULL,NULL,'a757c0d4-03a7-4213-81ad-e179d7c936b4');
INSERT INTO "tokens" VALUES('201c4284e9c5de67261eebc3c8650fe02b7e7ae1e8dd87608f375a17993915ae','receiver',NULL,'2026-12-21 04:14:37.141494',NULL,NULL,'c29cb4a4-ba8c-442a-807b-7d89018476fb');
INSERT INTO "tokens" VALUES('1740d251557659043048d3f19ad69baf2c4db1e1507320ea451bea587a1a9372','receiver',NULL,'2026-12-21 04:14:37.143852',NULL,NULL,'62cb2092-377e-4c58-b705-ff5a75a683f2');
INSERT INTO "tokens" VALUES('f87c6e8d88fcf1b893b511de6c52b869b935adfbb4f0c248bda39067649f5520','receiver',NULL,'2026-12-21 04:14:37.146039',NULL,NULL,'b807654b-3330-4eca-ac36-3c151937e44c');
INSERT INTO "tokens" VALUES('0e049fe2c81b39e02e0ad0c8bf3b3ad6d6ea8ee737aba2b0e181c7fe987e307a','receiver',NULL,'2026-12-21 04:14:37.148231',NULL,NULL,'0d67d807-51c8-4af8-b0ef-eae23e00a531');
INSERT INTO "tokens" VALUES('a1463ef96e26d8fd1158fc9ad48be47e1b46a11aa77c35f25ea378ed583bcf20','receiver',NULL,'2026-12-21 04:14:37.150310',NULL,NULL,'9d0073e2-43eb-44e4-b2b1-2c699eba6cbf');
INSERT INTO "tokens" VALUES('83170b9eec9a5119544265db803e163f639d7a0988ed9355b410bd2fd7dcd9c9','receiver',NULL,'2026-12-21 04:14:37.152540',NULL,NULL,'e89cda2e-f203-410e-a008-8a51a6415c97');
INSERT INTO "tokens" VALUES('0fc2a3560922dab5a87daa1a5ad6d7e54e1011a4cae02f182696dae4b0bec1e9','admin',NULL,'2026-12-21 04:14:37.479281',NULL,'90b630db-679b-4781-b705-666408cde9da',NULL);
CREATE TABLE visits (
	"key" INTEGER NOT NULL, 
	device_id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	zone VARCHAR NOT NULL, 
	entered_s DOUBLE NOT NULL, 
	left_s DOUBLE, 
	CONSTRAINT pk_visits PRIMARY KEY ("key"), 
	CONSTRAINT fk_visits_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_visits_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "visits" VALUES(3,'c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e','Café',1.79782646456124305727e+09,NULL);
INSERT INTO "visits" VALUES(4,'7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e','Café',1.79782646456117200855e+09,NULL);
INSERT INTO "visits" VALUES(5,'98a069e7-fb50-5443-aee4-0592592ee931','9cae3e44-0f20-46ec-b126-e7f9544999dd','Reception',1.79782647459551239016e+09,NULL);
INSERT INTO "visits" VALUES(6,'d444a3cd-6adb-5491-9677-c965f2339f06','9cae3e44-0f20-46ec-b126-e7f9544999dd','Open office',1.79782647459551239016e+09,NULL);
CREATE TABLE whereabouts (
	device_id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	t_s DOUBLE NOT NULL, 
	verdict JSON NOT NULL, 
	CONSTRAINT pk_whereabouts PRIMARY KEY (device_id), 
	CONSTRAINT fk_whereabouts_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_whereabouts_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "whereabouts" VALUES('7706571d-1104-4bd6-a03f-1ba2cc2f2daf','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782647609090518955e+09,'{"position": {"t_s": 1797826476.0909052, "x_m": 3.029995918273926, "y_m": 3.0694899559020996, "sd_m": 0.41542953075124406, "covariance_m2": [[0.08437341451644897, 0.01143951527774334], [0.01143951527774334, 0.08820828050374985]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.37, "value": 45.0, "t_s": 1797826476.085788}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -0.94, "value": 315.0, "t_s": 1797826476.0909052}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826476.0909052}], "places_m": [[2.75, 3.33], [2.78, 2.78], [2.85, 2.5], [3.06, 2.86], [3.27, 2.94], [2.97, 3.43], [3.17, 3.14], [3.3, 3.21], [2.98, 3.2], [2.98, 2.71], [2.72, 3.32], [2.82, 3.27], [2.51, 2.94], [3.27, 3.38], [3.25, 3.29], [2.9, 3.57], [3.04, 3.35], [3.14, 3.57], [2.72, 2.85], [3.22, 2.66], [3.79, 3.09], [3.19, 2.52], [3.09, 3.6], [3.58, 3.34], [2.54, 2.6], [2.87, 3.07], [2.32, 3.02], [2.88, 2.96], [3.01, 3.41], [2.89, 3.19], [2.8, 3.08], [2.79, 3.33], [3.63, 2.95], [2.77, 2.93], [3.31, 3.11], [3.27, 3.12], [2.92, 2.91], [3.32, 3.3], [3.32, 3.05], [3.35, 3.13], [3.02, 3.17], [3.33, 2.78], [3.13, 3.19], [2.73, 2.77], [2.62, 3.08], [3.59, 3.45], [2.74, 2.01], [2.86, 3.06], [3.26, 3.68], [2.66, 3.17], [2.64, 3.16], [3.1, 2.83], [2.92, 2.86], [2.72, 3.36], [3.28, 2.72], [3.24, 3.12], [2.8, 2.54], [3.21, 2.97], [2.8, 2.77], [3.32, 2.79], [3.19, 2.91], [3.06, 3.27], [3.18, 3.28], [2.96, 3.24]], "turn_deg": 0.0, "turn_sd_deg": 10.0, "stride": 0.993}');
INSERT INTO "whereabouts" VALUES('c7d26fc0-5a2d-4fac-9498-19dd2d48a98d','272233f4-9250-4be2-9c9c-33baf0eee27e',1.79782647609095239636e+09,'{"position": {"t_s": 1797826476.0909524, "x_m": 3.0316381454467773, "y_m": 3.0805959701538086, "sd_m": 0.4092665969213179, "covariance_m2": [[0.087796650826931, 0.01318893488496542], [0.01318893488496542, 0.07970249652862549]]}, "status": "ok", "message": "", "sources": [{"name": "At 0", "kind": "bearing", "rejected": false, "residual": 0.52, "value": 45.0, "t_s": 1797826476.0858371}, {"name": "At 6", "kind": "bearing", "rejected": false, "residual": -1.1, "value": 315.0, "t_s": 1797826476.0909524}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826476.0909524}], "places_m": [[2.99, 3.06], [2.88, 2.71], [3.18, 2.86], [2.8, 3.53], [2.99, 2.84], [3.0, 3.38], [2.8, 3.45], [2.9, 3.37], [3.18, 3.52], [2.99, 3.21], [3.57, 3.33], [2.75, 3.14], [2.93, 2.64], [2.56, 3.16], [2.84, 3.03], [2.72, 3.45], [2.98, 2.9], [2.95, 2.84], [2.7, 3.16], [2.69, 2.79], [2.6, 2.71], [3.3, 3.16], [3.4, 3.14], [4.08, 3.29], [3.29, 3.25], [2.98, 2.9], [3.49, 3.7], [2.78, 3.42], [3.07, 3.35], [3.26, 3.38], [2.59, 2.92], [3.32, 2.61], [3.46, 3.49], [3.39, 3.64], [3.19, 2.99], [2.91, 3.04], [2.52, 2.92], [3.0, 2.9], [2.53, 3.32], [2.89, 2.71], [2.85, 3.05], [3.1, 3.6], [3.41, 2.99], [3.08, 2.98], [3.18, 3.21], [2.88, 2.79], [3.25, 3.52], [3.09, 2.68], [3.1, 2.8], [3.38, 3.07], [2.91, 3.17], [2.88, 2.88], [3.25, 3.14], [2.51, 3.0], [3.06, 2.63], [3.11, 3.06], [2.78, 3.24], [2.98, 3.03], [2.36, 2.82], [2.99, 2.96], [2.62, 3.03], [2.94, 3.59], [3.25, 2.7], [3.22, 2.84]], "turn_deg": -0.1, "turn_sd_deg": 8.7, "stride": 0.991}');
INSERT INTO "whereabouts" VALUES('98a069e7-fb50-5443-aee4-0592592ee931','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647559551239015e+09,'{"position": {"t_s": 1797826475.5955124, "x_m": 4.563915252685547, "y_m": 11.450566291809082, "sd_m": 1.707777405820624, "covariance_m2": [[1.9717992544174194, -0.8424122333526611], [-0.8424122333526611, 0.9447044134140015]]}, "status": "ok", "message": "", "sources": [{"name": "Array behind a cabinet", "kind": "bearing", "rejected": false, "residual": 44.26, "value": 343.5, "t_s": 1797826475.5955124}, {"name": "Meeting array", "kind": "bearing", "rejected": false, "residual": 3.25, "value": 262.95, "t_s": 1797826475.5955124}, {"name": "Office array", "kind": "bearing", "rejected": false, "residual": 1.83, "value": 325.38, "t_s": 1797826475.5955124}, {"name": "Reception array", "kind": "bearing", "rejected": false, "residual": 27.25, "value": 123.58, "t_s": 1797826475.5955124}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826475.5955124}], "places_m": [[6.07, 9.61], [4.96, 11.12], [5.01, 12.63], [4.1, 11.95], [3.94, 11.46], [4.08, 12.6], [2.64, 12.45], [2.82, 12.34], [3.57, 11.11], [6.49, 10.68], [3.76, 11.08], [4.59, 11.35], [7.75, 12.39], [4.19, 11.15], [3.75, 11.39], [5.49, 9.76], [3.42, 11.66], [4.47, 11.31], [4.57, 10.7], [2.75, 11.9], [3.27, 12.41], [4.44, 11.67], [3.54, 12.79], [6.33, 11.12], [3.93, 11.86], [3.64, 12.19], [3.23, 13.22], [7.16, 9.98], [7.87, 12.4], [0.52, 11.64], [1.73, 12.33], [2.43, 13.06], [3.63, 11.17], [7.39, 10.03], [5.98, 10.73], [6.67, 9.24], [2.29, 12.8], [4.46, 13.17], [4.62, 9.8], [6.52, 10.85], [4.05, 11.42], [5.11, 11.46], [3.35, 12.64], [3.24, 11.93], [7.38, 9.78], [5.89, 10.64], [3.94, 11.85], [7.64, 10.38], [3.36, 11.7], [6.09, 11.42], [4.44, 11.27], [6.37, 9.42], [2.5, 12.11], [6.96, 10.32], [3.95, 12.0], [3.42, 12.63], [4.1, 11.57], [5.71, 10.96], [6.11, 12.06], [4.63, 11.15], [6.65, 10.71], [4.04, 9.39], [6.89, 11.0], [3.12, 12.31]], "turn_deg": 0.4, "turn_sd_deg": 8.8, "stride": 1.003}');
INSERT INTO "whereabouts" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06','9cae3e44-0f20-46ec-b126-e7f9544999dd',1.79782647559551239015e+09,'{"position": {"t_s": 1797826475.5955124, "x_m": 9.034284591674805, "y_m": 2.459164619445801, "sd_m": 1.4552850563323758, "covariance_m2": [[1.1498559713363647, -0.4535980224609375], [-0.4535980224609375, 0.9679986238479614]]}, "status": "ok", "message": "", "sources": [{"name": "Array behind a cabinet", "kind": "bearing", "rejected": false, "residual": 34.81, "value": 311.11, "t_s": 1797826475.5955124}, {"name": "Meeting array", "kind": "bearing", "rejected": false, "residual": -1.67, "value": 235.55, "t_s": 1797826475.5955124}, {"name": "Office array", "kind": "bearing", "rejected": false, "residual": -45.9, "value": 290.06, "t_s": 1797826475.5955124}, {"name": "Reception array", "kind": "bearing", "rejected": false, "residual": -13.87, "value": 134.26, "t_s": 1797826475.5955124}, {"name": "walls", "kind": "walls", "rejected": false, "residual": null, "value": null, "t_s": 1797826475.5955124}], "places_m": [[8.86, 2.2], [11.18, 1.99], [10.97, 1.43], [9.52, 1.57], [10.31, 3.22], [9.54, 2.0], [11.09, 1.68], [10.46, 1.73], [9.93, 1.43], [7.96, 3.24], [7.98, 4.35], [9.62, 2.34], [9.75, 2.52], [8.52, 1.49], [9.91, 2.38], [8.62, 4.58], [8.99, 1.61], [8.74, 2.25], [8.33, 1.87], [10.57, 1.43], [9.94, 3.37], [8.28, 2.4], [7.59, 3.77], [10.93, 1.19], [10.05, 2.31], [7.96, 2.55], [8.84, 2.28], [7.93, 2.12], [7.48, 2.76], [6.44, 2.33], [8.33, 2.56], [9.62, 2.97], [7.74, 5.3], [9.19, 4.09], [7.4, 3.32], [8.21, 1.84], [10.16, 1.56], [10.64, 2.02], [11.15, 2.64], [9.28, 2.54], [8.71, 0.67], [8.22, 2.02], [7.18, 1.86], [10.09, 2.03], [8.19, 4.91], [7.8, 2.25], [10.03, 1.73], [9.31, 1.94], [10.09, 2.07], [9.41, 1.63], [9.09, 1.63], [9.0, 2.35], [8.72, 1.16], [8.74, 1.4], [7.25, 3.65], [7.91, 3.92], [8.37, 1.88], [9.07, 2.44], [9.08, 1.83], [9.09, 2.01], [8.6, 2.69], [7.62, 3.08], [8.12, 1.14], [8.52, 4.32]], "turn_deg": -0.1, "turn_sd_deg": 9.1, "stride": 0.992}');
CREATE INDEX ix_sessions_device_id_started_at_key ON sessions (device_id, started_at, "key");
CREATE INDEX ix_sessions_started_at_key ON sessions (started_at, "key");
CREATE INDEX ix_readings_bssid_session_key ON readings (bssid, session_key);
CREATE INDEX ix_sign_ins_account_id ON sign_ins (account_id);
CREATE INDEX ix_attempts_subject ON attempts (subject);
CREATE INDEX ix_backlog_stage_site_id ON backlog (stage, site_id);
CREATE INDEX ix_events_written_s ON events (written_s);
CREATE INDEX ix_measurements_device_id_t_s ON measurements (device_id, t_s);
CREATE INDEX ix_measurements_site_id_t_s ON measurements (site_id, t_s);
CREATE INDEX ix_positions_site_id_t_s ON positions (site_id, t_s);
CREATE INDEX ix_rates_site_id_last_s ON rates (site_id, last_s);
CREATE INDEX ix_receivers_site_id ON receivers (site_id);
CREATE INDEX ix_senders_device_id ON senders (device_id);
CREATE INDEX ix_site_bssids_site_id ON site_bssids (site_id);
CREATE INDEX ix_visits_device_id_left_s ON visits (device_id, left_s);
CREATE INDEX ix_visits_length ON visits ((left_s - entered_s));
CREATE INDEX ix_visits_site_id_left_s ON visits (site_id, left_s);
CREATE INDEX ix_whereabouts_site_id_t_s ON whereabouts (site_id, t_s);
CREATE INDEX ix_reports_received_at ON reports (received_at);
CREATE INDEX ix_periods_session_key_t_s ON periods (session_key, t_s);
CREATE INDEX ix_sessions_site_id ON sessions (site_id);
CREATE INDEX ix_tokens_device_id ON tokens (device_id);
CREATE INDEX ix_tokens_account_id ON tokens (account_id);
CREATE INDEX ix_tokens_receiver_id ON tokens (receiver_id);
CREATE INDEX ix_files_sha256 ON files (sha256);
CREATE INDEX ix_jobs_state_number ON jobs (state, number);
CREATE INDEX ix_file_uses_file_id ON file_uses (file_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('events',10);
COMMIT;
PRAGMA user_version = 0;
