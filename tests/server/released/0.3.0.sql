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
INSERT INTO "accounts" VALUES('e30cb35f-9d95-45c2-bef9-2e9197001125','Zoë','admin','2026-12-21 10:51:08.527577','scrypt$16384:8:5$294c4261a529ff1edb3caa188b1b2a84$66f2243b07c4ede717acb2268f337f129b3947068cdc5a6683052d8d432284d6deb82a72f2b7aa52ae139611e373e424f81489b05cb54b934447e39ed704b80c');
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
INSERT INTO "attempts" VALUES('bf285071-96a5-4590-bfd7-607410f10468','a guess','2026-12-21 10:51:08.753127');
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
INSERT INTO "backlog" VALUES(38,'smooth','18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609',1.79785024719237899776e+09,1797850267.19661,1.79785026842761039731e+09,0);
INSERT INTO "backlog" VALUES(39,'smooth','ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609',1.797850247192284584e+09,1.79785026719657444957e+09,1.79785026842761039731e+09,0);
INSERT INTO "backlog" VALUES(40,'smooth','64d3ad0b-209f-56dd-b85a-fccf8c96b2d6','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026507176113131e+09,1.79785026647346258166e+09,1.79785026846250629425e+09,0);
INSERT INTO "backlog" VALUES(41,'smooth','98a069e7-fb50-5443-aee4-0592592ee931','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785025070012617108e+09,1.79785026670012617116e+09,1.79785026846250629425e+09,0);
INSERT INTO "backlog" VALUES(42,'smooth','d444a3cd-6adb-5491-9677-c965f2339f06','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785025070012617108e+09,1.79785026670012617116e+09,1.79785026846250629425e+09,0);
CREATE TABLE batches (
	session_key INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	period_indices JSON NOT NULL, 
	received_at DATETIME NOT NULL, 
	CONSTRAINT pk_batches PRIMARY KEY (session_key, number), 
	CONSTRAINT fk_batches_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "batches" VALUES(1,0,'[0,1,2,3]','2026-12-21 10:51:07.557986');
INSERT INTO "batches" VALUES(1,2,'[8,9,10,11]','2026-12-21 10:51:07.566103');
INSERT INTO "batches" VALUES(1,3,'[12,13,14,15]','2026-12-21 10:51:07.571046');
INSERT INTO "batches" VALUES(1,4,'[16,17,18,19]','2026-12-21 10:51:07.575678');
INSERT INTO "batches" VALUES(1,5,'[20,21,22,23]','2026-12-21 10:51:07.579881');
INSERT INTO "batches" VALUES(1,6,'[24,25]','2026-12-21 10:51:07.584284');
CREATE TABLE deleted_sessions (
	id VARCHAR NOT NULL, 
	CONSTRAINT pk_deleted_sessions PRIMARY KEY (id)
);
INSERT INTO "deleted_sessions" VALUES('316d93e5-d974-4d56-8fc5-4e328bca085d');
CREATE TABLE devices (
	id VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	kind VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	last_upload_at DATETIME, 
	CONSTRAINT pk_devices PRIMARY KEY (id)
);
INSERT INTO "devices" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a','Ann''s "phone"\','phone','2026-12-21 10:51:07.534154','2026-12-21 10:51:08.198589');
INSERT INTO "devices" VALUES('18fe5a70-6500-4413-a989-6e46b557f798','stranger','unknown','2026-12-21 10:51:07.603923','2026-12-21 10:51:08.198585');
INSERT INTO "devices" VALUES('98a069e7-fb50-5443-aee4-0592592ee931','Simulated phone A','demo','2026-12-21 10:51:08.273700','2026-12-21 10:51:08.365343');
INSERT INTO "devices" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06','Simulated phone B','demo','2026-12-21 10:51:08.275451','2026-12-21 10:51:08.365344');
INSERT INTO "devices" VALUES('64d3ad0b-209f-56dd-b85a-fccf8c96b2d6','Person in Simulated office','person','2026-12-21 10:51:08.295907','2026-12-21 10:51:08.388348');
CREATE TABLE estimates (
	session_key INTEGER NOT NULL, 
	period_index INTEGER NOT NULL, 
	estimate JSON NOT NULL, 
	CONSTRAINT pk_estimates PRIMARY KEY (session_key, period_index), 
	CONSTRAINT fk_estimates_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "estimates" VALUES(1,3,'{"t_s":12.0,"status":"ambiguous","message":"The access point could be on either side of the line walked. Turn and walk on.","bearing_deg":1.0,"within_deg":113.8,"range_m":11.07,"range_low_m":4.15,"range_high_m":27.66,"x_m":0.0,"y_m":5.6000000000000005,"readings":3,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[{"bearing_deg":66.0,"within_deg":59.5,"range_m":11.15,"probability":0.502},{"bearing_deg":294.0,"within_deg":59.2,"range_m":11.04,"probability":0.498}],"leg_index":0,"leg_probabilities":[0.502,0.498],"advice":{"heading_deg":22.5,"distance_m":4.9,"steps":7,"alternatives_deg":[315.0,67.5,270.0,112.5,225.0,157.5]},"settled_by":[]}');
INSERT INTO "estimates" VALUES(1,11,'{"t_s":36.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":92.0,"within_deg":120.7,"range_m":12.21,"range_low_m":3.76,"range_high_m":28.15,"x_m":6.399610614244619,"y_m":6.159893379726585,"readings":5,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":0,"leg_probabilities":[0.447,0.553],"advice":{"heading_deg":112.5,"distance_m":4.9,"steps":7,"alternatives_deg":[67.5,157.5,202.5,22.5,247.5,337.5,292.5]},"settled_by":[]}');
INSERT INTO "estimates" VALUES(1,15,'{"t_s":48.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":262.0,"within_deg":132.8,"range_m":3.36,"range_low_m":1.39,"range_high_m":11.97,"x_m":4.484297811620873,"y_m":0.8976147033254969,"readings":8,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":2,"leg_probabilities":[0.583,0.417],"advice":{"heading_deg":202.5,"distance_m":4.9,"steps":7,"alternatives_deg":[157.5,247.5,112.5,292.5,67.5,337.5,22.5]},"settled_by":[]}');
INSERT INTO "estimates" VALUES(1,19,'{"t_s":60.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":275.0,"within_deg":35.6,"range_m":7.57,"range_low_m":5.19,"range_high_m":13.7,"x_m":-1.0306256052474911,"y_m":1.8700444982603046,"readings":11,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":3,"leg_probabilities":[0.417,0.583],"advice":{"heading_deg":270.0,"distance_m":4.9,"steps":7,"alternatives_deg":[225.0,315.0,180.0,0.0,135.0,45.0,90.0]},"settled_by":[]}');
INSERT INTO "estimates" VALUES(1,23,'{"t_s":72.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":354.0,"within_deg":36.5,"range_m":6.37,"range_low_m":4.3,"range_high_m":11.42,"x_m":5.541804189687319,"y_m":7.3849679151286685,"readings":13,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":4,"leg_probabilities":[0.027,0.973],"advice":{"heading_deg":45.0,"distance_m":4.9,"steps":7,"alternatives_deg":[0.0,90.0,315.0,270.0,135.0,225.0,180.0]},"settled_by":[]}');
INSERT INTO "estimates" VALUES(1,25,'{"t_s":78.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":353.0,"within_deg":31.9,"range_m":6.08,"range_low_m":4.49,"range_high_m":10.05,"x_m":5.541804189687319,"y_m":7.3849679151286685,"readings":15,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":5,"leg_probabilities":[0.026,0.974],"advice":{"heading_deg":22.5,"distance_m":4.9,"steps":7,"alternatives_deg":[337.5,67.5,292.5,112.5,247.5,202.5,157.5]},"settled_by":[]}');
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
INSERT INTO "events" VALUES(1,'entered','18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609',1.79785025560802817342e+09,1.7978502678347518444e+09,'Café',NULL);
INSERT INTO "events" VALUES(2,'position','18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609',1.79785026060805845256e+09,1.7978502678347518444e+09,NULL,'{"position":{"t_s":1797850260.6080585,"x_m":2.9987072944641113,"y_m":3.056464672088623,"sd_m":0.43384963724337267,"covariance_m2":[[0.09265431761741638,0.016761230304837227],[0.016761230304837227,0.09557119011878967]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.55,"value":45.0,"t_s":1797850260.5973508},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.52,"value":315.0,"t_s":1797850260.6080585},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850260.6080585}],"places_m":[],"turn_deg":-1.0,"turn_sd_deg":8.9,"stride":1.001}');
INSERT INTO "events" VALUES(3,'entered','ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609',1.79785025560788869853e+09,1.79785026785174894331e+09,'Café',NULL);
INSERT INTO "events" VALUES(4,'position','ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609',1.79785026060797500611e+09,1.79785026785174894331e+09,NULL,'{"position":{"t_s":1797850260.607975,"x_m":3.0112504959106445,"y_m":3.0440282821655273,"sd_m":0.4329173766639157,"covariance_m2":[[0.08404578268527985,0.013848978094756603],[0.013848978094756603,0.10337167233228683]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.27,"value":45.0,"t_s":1797850260.5973024},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.5,"value":315.0,"t_s":1797850260.607975},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850260.607975}],"places_m":[],"turn_deg":-0.3,"turn_sd_deg":9.4,"stride":1.007}');
INSERT INTO "events" VALUES(5,'position','18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609',1797850267.19661,1.7978502684272310734e+09,NULL,'{"position":{"t_s":1797850267.19661,"x_m":3.0148372650146484,"y_m":3.0851516723632812,"sd_m":0.40969984910336954,"covariance_m2":[[0.08110738545656204,0.017083682119846344],[0.017083682119846344,0.08674658089876175]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.66,"value":45.0,"t_s":1797850267.1924088},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.94,"value":315.0,"t_s":1797850267.19661},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850267.19661}],"places_m":[],"turn_deg":0.6,"turn_sd_deg":8.8,"stride":0.99}');
INSERT INTO "events" VALUES(6,'position','ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609',1.79785026719657444957e+09,1.7978502684272310734e+09,NULL,'{"position":{"t_s":1797850267.1965744,"x_m":3.0120229721069336,"y_m":3.0819315910339355,"sd_m":0.4288708121524167,"covariance_m2":[[0.08828021585941315,0.012221410870552063],[0.012221410870552063,0.09564995765686035]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.65,"value":45.0,"t_s":1797850267.1923714},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.88,"value":315.0,"t_s":1797850267.1965744},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850267.1965744}],"places_m":[],"turn_deg":-0.1,"turn_sd_deg":10.0,"stride":1.006}');
INSERT INTO "events" VALUES(7,'entered','98a069e7-fb50-5443-aee4-0592592ee931','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026570012617113e+09,1.79785026846205306058e+09,'Reception',NULL);
INSERT INTO "events" VALUES(8,'position','98a069e7-fb50-5443-aee4-0592592ee931','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026670012617116e+09,1.79785026846205306058e+09,NULL,'{"position":{"t_s":1797850266.7001262,"x_m":4.563915252685547,"y_m":11.450566291809082,"sd_m":1.7077774232715648,"covariance_m2":[[1.971799373626709,-0.8424122333526611],[-0.8424122333526611,0.9447043538093567]]},"status":"ok","message":"","sources":[{"name":"Array behind a cabinet","kind":"bearing","rejected":false,"residual":44.26,"value":343.5,"t_s":1797850266.7001262},{"name":"Meeting array","kind":"bearing","rejected":false,"residual":3.25,"value":262.95,"t_s":1797850266.7001262},{"name":"Office array","kind":"bearing","rejected":false,"residual":1.83,"value":325.38,"t_s":1797850266.7001262},{"name":"Reception array","kind":"bearing","rejected":false,"residual":27.25,"value":123.58,"t_s":1797850266.7001262},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850266.7001262}],"places_m":[],"turn_deg":0.4,"turn_sd_deg":8.8,"stride":1.003}');
INSERT INTO "events" VALUES(9,'entered','d444a3cd-6adb-5491-9677-c965f2339f06','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026570012617113e+09,1.79785026846205306058e+09,'Open office',NULL);
INSERT INTO "events" VALUES(10,'position','d444a3cd-6adb-5491-9677-c965f2339f06','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026670012617116e+09,1.79785026846205306058e+09,NULL,'{"position":{"t_s":1797850266.7001262,"x_m":9.034284591674805,"y_m":2.459164619445801,"sd_m":1.4552850153750079,"covariance_m2":[[1.1498558521270752,-0.4535980224609375],[-0.4535980224609375,0.9679986238479614]]},"status":"ok","message":"","sources":[{"name":"Array behind a cabinet","kind":"bearing","rejected":false,"residual":34.81,"value":311.11,"t_s":1797850266.7001262},{"name":"Meeting array","kind":"bearing","rejected":false,"residual":-1.67,"value":235.55,"t_s":1797850266.7001262},{"name":"Office array","kind":"bearing","rejected":false,"residual":-45.9,"value":290.06,"t_s":1797850266.7001262},{"name":"Reception array","kind":"bearing","rejected":false,"residual":-13.87,"value":134.26,"t_s":1797850266.7001262},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850266.7001262}],"places_m":[],"turn_deg":-0.1,"turn_sd_deg":9.1,"stride":0.992}');
CREATE TABLE file_uses (
	job_id VARCHAR NOT NULL, 
	file_id VARCHAR NOT NULL, 
	CONSTRAINT pk_file_uses PRIMARY KEY (job_id, file_id), 
	CONSTRAINT fk_file_uses_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE, 
	CONSTRAINT fk_file_uses_file_id FOREIGN KEY(file_id) REFERENCES files (id)
);
INSERT INTO "file_uses" VALUES('3f5121aa-b812-4c60-beb1-2f28ed955ef6','9b8c3df5-99e4-43e4-8c81-b9895ab6fa8a');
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
INSERT INTO "files" VALUES(1,'9b8c3df5-99e4-43e4-8c81-b9895ab6fa8a','path loss.csv',63,'2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7','{"kind":"readings","format":null,"names":[],"message":""}','2026-12-21 10:51:08.500663');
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
INSERT INTO "jobs" VALUES(1,'32e13b92-2953-47e3-96fb-0a4842bb5794','calibrate','[{"id":"9b8c3df5-99e4-43e4-8c81-b9895ab6fa8a","name":"path loss.csv","sha256":"2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7","analysed":true}]','{"bearing":[],"facing":null,"spacing":null,"antennas":null,"carrier_hz":null,"sender":null,"at":[]}',NULL,'done',1.0,NULL,NULL,'111dad6e-dd8b-482c-a2a4-254cd92286c5',1.79785026851745724681e+09,0,'{"folder":"jobs/32e13b92-2953-47e3-96fb-0a4842bb5794/111dad6e-dd8b-482c-a2a4-254cd92286c5","version":"0.3.0","result_count":1,"results_bytes":254,"warnings":[],"errors":[],"pictures":[]}','2026-12-21 10:51:08.511038','2026-12-21 10:51:08.517458','2026-12-21 10:51:08.524035');
INSERT INTO "jobs" VALUES(2,'3f5121aa-b812-4c60-beb1-2f28ed955ef6','calibrate','[{"id":"9b8c3df5-99e4-43e4-8c81-b9895ab6fa8a","name":"path loss.csv","sha256":"2379a068a5fff4ad349150c4fe2ad1391d23027c26a786e3425349dbdf6c16a7","analysed":true}]','{"bearing":[],"facing":null,"spacing":null,"antennas":null,"carrier_hz":null,"sender":null,"at":[]}',NULL,'queued',0.0,NULL,NULL,NULL,NULL,0,NULL,'2026-12-21 10:51:08.514168',NULL,NULL);
CREATE TABLE leases (
	duty VARCHAR NOT NULL, 
	holder VARCHAR NOT NULL, 
	until_s DOUBLE NOT NULL, 
	CONSTRAINT pk_leases PRIMARY KEY (duty)
);
INSERT INTO "leases" VALUES('a duty','be3b7c19-c82e-4da7-b24a-43cbccd99400',1.79785028374965667719e+09);
CREATE TABLE legs (
	session_key INTEGER NOT NULL, 
	"index" INTEGER NOT NULL, 
	leg JSON NOT NULL, 
	CONSTRAINT pk_legs PRIMARY KEY (session_key, "index"), 
	CONSTRAINT fk_legs_session_key FOREIGN KEY(session_key) REFERENCES sessions ("key") ON DELETE CASCADE
);
INSERT INTO "legs" VALUES(1,0,'{"index":0,"start_s":6.0,"t_s":9.0,"x_m":0.0,"y_m":5.6000000000000005,"heading_deg":0.0,"distance_m":5.6000000000000005,"r1_m":12.16552506059644,"r2_m":12.528367810692664,"candidates_deg":[73.30075576600636,286.6992442339936],"status":"two_candidates","probabilities":[]}');
INSERT INTO "legs" VALUES(1,1,'{"index":1,"start_s":33.0,"t_s":36.0,"x_m":6.399610614244619,"y_m":6.159893379726585,"heading_deg":140.0,"distance_m":5.6000000000000005,"r1_m":9.18466898045807,"r2_m":4.159893397950757,"candidates_deg":[280.00536315676504,359.99463684323496],"status":"two_candidates","probabilities":[]}');
INSERT INTO "legs" VALUES(1,2,'{"index":2,"start_s":42.0,"t_s":45.0,"x_m":4.484297811620873,"y_m":0.8976147033254969,"heading_deg":200.0,"distance_m":5.6000000000000005,"r1_m":4.159893397950757,"r2_m":2.2102416648151175,"candidates_deg":[240.08184944136647,159.91815055863353],"status":"two_candidates","probabilities":[]}');
INSERT INTO "legs" VALUES(1,3,'{"index":3,"start_s":51.0,"t_s":54.0,"x_m":-1.0306256052474911,"y_m":1.8700444982603046,"heading_deg":280.0,"distance_m":5.6000000000000005,"r1_m":2.2102416648151175,"r2_m":7.431761925532331,"candidates_deg":[291.0019536909425,268.9980463090575],"status":"two_candidates","probabilities":[]}');
INSERT INTO "legs" VALUES(1,4,'{"index":4,"start_s":60.0,"t_s":63.0,"x_m":-0.05819581031268156,"y_m":7.3849679151286685,"heading_deg":10.0,"distance_m":5.6000000000000005,"r1_m":7.431761925532331,"r2_m":8.408696246821231,"candidates_deg":[70.17800247056394,309.8219975294361],"status":"two_candidates","probabilities":[]}');
INSERT INTO "legs" VALUES(1,5,'{"index":5,"start_s":69.0,"t_s":72.0,"x_m":5.541804189687319,"y_m":7.3849679151286685,"heading_deg":90.0,"distance_m":5.6000000000000005,"r1_m":8.408696246821231,"r2_m":5.452923940034689,"candidates_deg":[189.05501040565997,350.94498959434003],"status":"two_candidates","probabilities":[]}');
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
INSERT INTO "measurements" VALUES(1,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025559720516201e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(2,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025659726524355e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(3,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025759727764126e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(4,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025859728693964e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(5,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025959729480738e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(6,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026059730243682e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(7,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025559731149675e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(8,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025659731936449e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(9,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025759733104702e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(10,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025859733843802e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(11,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785025959734511371e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(12,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026059735083582e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(13,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025560788869853e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(14,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025660794067379e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(15,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025760795187949e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(16,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025860796022416e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(17,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025960796737663e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(18,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026060797500611e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(19,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025560802817342e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(20,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025660803556447e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(21,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025760804152488e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(22,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025860804724686e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(23,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785025960805296902e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(24,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026060805845256e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(25,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026219228458404e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(26,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026319234013556e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(27,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1797850264.19235,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(28,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026519235754016e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(29,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026619236469264e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(30,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026719237136846e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(31,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.7978502621923789978e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(32,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026319238543514e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(33,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026419239115716e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(34,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026519239711766e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(35,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026619240331652e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(36,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','918eec20-6a7f-4882-9adb-0c6078a340b6',1.79785026719240880006e+09,0.0,'At 0',0.0,0.0,0.0,45.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(37,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026219649028775e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(38,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026319654226301e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(39,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026419655251505e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(40,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026519656085971e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(41,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.7978502661965675354e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(42,'202a1079-1920-48ce-b541-331ad4d8c609','ae757563-ecd6-4675-8f65-63f59e7c780a','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026719657444957e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(43,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026219658160208e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(44,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026319658851629e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(45,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026419659399983e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(46,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026519659948346e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(47,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1.79785026619660496713e+09,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(48,'202a1079-1920-48ce-b541-331ad4d8c609','18fe5a70-6500-4413-a989-6e46b557f798','cbc653b6-135e-4e18-9e2f-c075efa5b165',1797850267.19661,0.0,'At 6',6.0,0.0,0.0,315.0,2.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(49,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026570012617113e+09,0.0,'Reception array',0.4,13.6,0.0,1.17729350593300850389e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(50,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026570012617113e+09,0.0,'Reception array',0.4,13.6,0.0,1.34802999341168799679e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(51,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026570012617113e+09,0.0,'Office array',13.0,0.4,0.0,3.19474612262981850097e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(52,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026570012617113e+09,0.0,'Office array',13.0,0.4,0.0,2.99554501205695601125e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(53,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026570012617113e+09,0.0,'Meeting array',23.6,13.6,0.0,2.61267746051808728673e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(54,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026570012617113e+09,0.0,'Meeting array',23.6,13.6,0.0,2.29249292416766365927e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(55,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026570012617113e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.39335391358008791945e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(56,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026570012617113e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,311.385439946673,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(57,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026620012617108e+09,0.0,'Reception array',0.4,13.6,0.0,1.08726339516740750919e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(58,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026620012617108e+09,0.0,'Reception array',0.4,13.6,0.0,1.41164862724969822241e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(59,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026620012617108e+09,0.0,'Office array',13.0,0.4,0.0,3.26166468869436300794e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(60,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026620012617108e+09,0.0,'Office array',13.0,0.4,0.0,2.95484560413662961774e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(61,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026620012617108e+09,0.0,'Meeting array',23.6,13.6,0.0,2.63998469693378353903e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(62,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026620012617108e+09,0.0,'Meeting array',23.6,13.6,0.0,2.36120459550237370648e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(63,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026620012617108e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.36383046345516333996e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(64,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026620012617108e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,312.653210155546,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(65,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026670012617116e+09,0.0,'Reception array',0.4,13.6,0.0,1.23578966303772475043e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(66,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','8bd492ae-60a9-4716-b104-ec46f320e816',1.79785026670012617116e+09,0.0,'Reception array',0.4,13.6,0.0,1.34264981388478872755e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(67,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026670012617116e+09,0.0,'Office array',13.0,0.4,0.0,3.25379333416469705762e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(68,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7',1.79785026670012617116e+09,0.0,'Office array',13.0,0.4,0.0,2.90057892867247346657e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(69,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026670012617116e+09,0.0,'Meeting array',23.6,13.6,0.0,2.62945290636218203411e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(70,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','d1c48f09-97de-4df6-b8e5-6aae2aea76ed',1.79785026670012617116e+09,0.0,'Meeting array',23.6,13.6,0.0,2.35552496037834401942e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(71,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','98a069e7-fb50-5443-aee4-0592592ee931','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026670012617116e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.43504351061216084417e+02,4.0,NULL,NULL,NULL);
INSERT INTO "measurements" VALUES(72,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','d444a3cd-6adb-5491-9677-c965f2339f06','5a9f126e-11a4-483e-ad19-39cc39cb2156',1.79785026670012617116e+09,0.0,'Array behind a cabinet',23.6,0.4,0.0,3.11105356206175372342e+02,4.0,NULL,NULL,NULL);
CREATE TABLE pairing_codes (
	digest VARCHAR NOT NULL, 
	name VARCHAR NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_pairing_codes PRIMARY KEY (digest)
);
INSERT INTO "pairing_codes" VALUES('2cd74a49fcb211b57efaf51e6eaf1cefbfeb2cd6514a405281d15cd494724445','Unused','2026-12-21 11:06:08.748274');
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
INSERT INTO "periods" VALUES(1,2,6.0,9.0,'[[6.1875,0.7,0],[6.5625,0.7,0],[6.9375,0.7,0],[7.3125,0.7,0],[7.6875,0.7,0],[8.0625,0.7,0],[8.4375,0.7,0],[8.8125,0.7,0]]',0.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,3,9.0,12.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,8,24.0,27.0,'[[24.1875,0.7,30],[24.5625,0.7,30],[24.9375,0.7,30],[25.3125,0.7,30],[25.6875,0.7,30],[26.0625,0.7,30],[26.4375,0.7,30],[26.8125,0.7,30]]',30.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,9,27.0,30.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,10,30.0,33.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,11,33.0,36.0,'[[33.1875,0.7,140],[33.5625,0.7,140],[33.9375,0.7,140],[34.3125,0.7,140],[34.6875,0.7,140],[35.0625,0.7,140],[35.4375,0.7,140],[35.8125,0.7,140]]',140.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,12,36.0,39.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,13,39.0,42.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,14,42.0,45.0,'[[42.1875,0.7,200],[42.5625,0.7,200],[42.9375,0.7,200],[43.3125,0.7,200],[43.6875,0.7,200],[44.0625,0.7,200],[44.4375,0.7,200],[44.8125,0.7,200]]',200.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,15,45.0,48.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,16,48.0,51.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,17,51.0,54.0,'[[51.1875,0.7,280],[51.5625,0.7,280],[51.9375,0.7,280],[52.3125,0.7,280],[52.6875,0.7,280],[53.0625,0.7,280],[53.4375,0.7,280],[53.8125,0.7,280]]',280.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,18,54.0,57.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,19,57.0,60.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,20,60.0,63.0,'[[60.1875,0.7,10],[60.5625,0.7,10],[60.9375,0.7,10],[61.3125,0.7,10],[61.6875,0.7,10],[62.0625,0.7,10],[62.4375,0.7,10],[62.8125,0.7,10]]',10.0,3.0,1,0.0);
INSERT INTO "periods" VALUES(1,21,63.0,66.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,22,66.0,69.0,'[]',NULL,NULL,1,0.0);
INSERT INTO "periods" VALUES(1,23,69.0,72.0,'[[69.1875,0.7,90],[69.5625,0.7,90],[69.9375,0.7,90],[70.3125,0.7,90],[70.6875,0.7,90],[71.0625,0.7,90],[71.4375,0.7,90],[71.8125,0.7,90]]',90.0,3.0,1,0.0);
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
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849671.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.08254909515380859375e+00,2.469699859619140625e+00,1.95764416633375333276e+01,0.833216593095771,1.81821797504207860463e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849674.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.0937557220458984375e+00,2.47446489334106445312e+00,1.94786596153872402226e+01,0.791631251371001,1.80310334216060064171e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849674.1875,'202a1079-1920-48ce-b541-331ad4d8c609',5.119297027587890625e+00,3.13986825942993164062e+00,1.93210594133958117879e+01,7.09657031500533275192e-01,1.73990254832467217127e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849674.5625,'202a1079-1920-48ce-b541-331ad4d8c609',5.1188812255859375e+00,3.7990970611572265625e+00,1.91528209233298589708e+01,5.84988702443323460578e-01,1.75514604804107965385e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849674.9375,'202a1079-1920-48ce-b541-331ad4d8c609',5.1512775421142578125e+00,4.420635223388671875e+00,1.89443065051261037012e+01,3.15461260182147762431e-01,1.75533114629003139661e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849675.3125,'202a1079-1920-48ce-b541-331ad4d8c609',5.1881866455078125e+00,5.1058712005615234375e+00,1.88109112576034753772e+01,3.02940115376678087422e-01,1.69129173003921517981e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849675.6875,'202a1079-1920-48ce-b541-331ad4d8c609',5.2193202972412109375e+00,5.75385570526123046875e+00,1.874562223287218643e+01,1.52101190330290070296e-01,1.69723813201294237984e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849676.0625,'202a1079-1920-48ce-b541-331ad4d8c609',5.2186641693115234375e+00,6.39357852935791,1.8851742612671078092e+01,6.22715618767926901155e-03,1.68414057554694140961e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849676.4375,'202a1079-1920-48ce-b541-331ad4d8c609',5.23488903045654296875e+00,7.055538177490234375e+00,1.88639795418888489564e+01,-2.83256312808128074554e-02,1.67524150643587188547e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849676.8125,'202a1079-1920-48ce-b541-331ad4d8c609',5.2522602081298828125e+00,7.69190502166748046875e+00,1.89270830407496930547e+01,-6.05926964662298270236e-02,1.62549612372406837579e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849677.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.25128173828125,7.68950366973876953125e+00,1.89312305929824802319e+01,-6.60101766869034267681e-02,1.62239201040268654629e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849680.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.2384471893310546875e+00,7.67485332489013671875e+00,1.90009293486693415786e+01,-7.93334312353696224917e-02,1.62068975664042680406e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849692.0,'202a1079-1920-48ce-b541-331ad4d8c609',6.651706695556640625e+00,4.6494731903076171875e+00,5.69939417963192,2.22546468746940201421e-01,1.28018348090645583958e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849692.1875,'202a1079-1920-48ce-b541-331ad4d8c609',6.96079921722412109375e+00,5.21913623809814453125e+00,5.60411842571414187119e+00,2.07408354534582450856e-01,1.20725743066175761342e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849692.5625,'202a1079-1920-48ce-b541-331ad4d8c609',7.28063201904296875e+00,5.79200839996337890625e+00,5.64897485941867394387e+00,2.68840173470009324852e-01,1.15613452223200963153e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849692.9375,'202a1079-1920-48ce-b541-331ad4d8c609',7.609340667724609375e+00,6.3622035980224609375e+00,5.71651033056170465584e+00,2.53740829506525433778e-01,1.10437425479208828349e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849693.3125,'202a1079-1920-48ce-b541-331ad4d8c609',7.90559864044189453125e+00,6.93639373779296875e+00,5.75992092525623711196e+00,2.3951127761077983802e-01,1.06578966936931651687e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849693.6875,'202a1079-1920-48ce-b541-331ad4d8c609',8.2208709716796875e+00,7.5037517547607421875e+00,5.90010657634156832074e+00,2.40713602509893542791e-01,1.01741835744306330369e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849694.0625,'202a1079-1920-48ce-b541-331ad4d8c609',8.53469467163086,8.0439205169677734375e+00,6.0292211200492644707e+00,2.70238740100547436551e-01,9.66506061353045176076e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849694.4375,'202a1079-1920-48ce-b541-331ad4d8c609',8.83865070343017578125e+00,8.5931854248046875e+00,6.14793308449680164784e+00,2.34648929939478334549e-01,8.77345006899390100763e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849694.8125,'202a1079-1920-48ce-b541-331ad4d8c609',9.094661712646484375e+00,9.08056735992431640625e+00,6.43149996219602293479e+00,2.31766655360702927834e-01,7.73039813616344662072e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849695.0,'202a1079-1920-48ce-b541-331ad4d8c609',9.09453487396240234375e+00,9.08152008056640625e+00,6.42607489253100361281e+00,2.26821979044471822017e-01,7.73121207667954446485e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849698.0,'202a1079-1920-48ce-b541-331ad4d8c609',9.0983180999755859375e+00,9.070293426513671875e+00,6.42335905013340546787e+00,2.32735598006524047054e-01,7.79496417622595916263e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849701.0,'202a1079-1920-48ce-b541-331ad4d8c609',9.097259521484375e+00,9.0726566314697265625e+00,6.42034878628412819523e+00,2.31449838614446179452e-01,0.777097381143882,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849701.1875,'202a1079-1920-48ce-b541-331ad4d8c609',9.5384235382080078125e+00,8.61111736297607421875e+00,6.16882743953880563481e+00,8.61734294797191491266e-02,7.28400562967290943205e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849701.5625,'202a1079-1920-48ce-b541-331ad4d8c609',9.97121715545654296875e+00,8.14531421661377,5.98047669905620704611e+00,-4.14392187097144953922e-02,6.64945163503122271819e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849701.9375,'202a1079-1920-48ce-b541-331ad4d8c609',1.04057435989379882808e+01,7.6843204498291015625e+00,5.75492125209913929495e+00,-1.10178636048264860791e-01,6.26594489205361870887e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849702.3125,'202a1079-1920-48ce-b541-331ad4d8c609',1.08359928131103515629e+01,7.2087192535400390625e+00,5.46893688557342549927e+00,-2.40156342165766117924e-01,0.627223556018964,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849702.6875,'202a1079-1920-48ce-b541-331ad4d8c609',1.12582159042358398437e+01,6.75213146209716796875e+00,5.27379133667502,-2.93185978753888742964e-01,6.5502319365221028935e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849703.0625,'202a1079-1920-48ce-b541-331ad4d8c609',1.16823978424072265629e+01,6.29333400726318359375e+00,5.06156017757418297264e+00,-3.66500816815090835198e-01,6.95123529616902824379e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849703.4375,'202a1079-1920-48ce-b541-331ad4d8c609',1.21215429306030273435e+01,5.8427677154541015625e+00,4.87716163900568044908e+00,-4.24993009550555078668e-01,7.44364304226016182397e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849703.8125,'202a1079-1920-48ce-b541-331ad4d8c609',1.25494861602783203125e+01,5.38551139831543,4.71069505401259558396e+00,-4.43962455934003574764e-01,7.88708005420850621902e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849704.0,'202a1079-1920-48ce-b541-331ad4d8c609',12.55078125,5.388202667236328125e+00,4.70667200050075429373e+00,-4.46862686962910704568e-01,7.9070169959203173704e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849707.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.25506229400634765629e+01,5.3875751495361328125e+00,4.65385887182901,-4.30543747690457889731e-01,0.840601233997144,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849710.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.25513572692871093754e+01,5.39083099365234375e+00,4.64151906301887695605e+00,-4.32028837755244088381e-01,8.6706185998121887426e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849710.1875,'202a1079-1920-48ce-b541-331ad4d8c609',1.23665294647216796877e+01,4.81043338775634765625e+00,4.4436621878827038401e+00,-3.72275246449288554906e-01,8.23359110444016439878e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849710.5625,'202a1079-1920-48ce-b541-331ad4d8c609',1.21578521728515625004e+01,4.22679376602172851562e+00,4.2877969140162832673e+00,-3.09438631137356812139e-01,7.66948223591883193606e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849710.9375,'202a1079-1920-48ce-b541-331ad4d8c609',1.19667072296142578129e+01,3.65340137481689453125e+00,4.14406980879329633893e+00,-2.55989441049313870557e-01,7.30923932633534279013e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849711.3125,'202a1079-1920-48ce-b541-331ad4d8c609',1.17708854675292968745e+01,3.0543365478515625e+00,4.06902289843024433935e+00,-1.90764684203031470444e-01,6.84982175982832508509e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849711.6875,'202a1079-1920-48ce-b541-331ad4d8c609',1.15685386657714843754e+01,2.47242307662963867187e+00,3.98827907466534314906e+00,-1.37084830188419132257e-01,6.59067123804132903863e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849712.0625,'202a1079-1920-48ce-b541-331ad4d8c609',1.1354654312133789062e+01,1.88373708724975585937e+00,3.93819738799675711504e+00,-1.1749781991929604541e-01,6.25106857386051872893e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849712.4375,'202a1079-1920-48ce-b541-331ad4d8c609',1.11631851196289062495e+01,1.326610565185546875e+00,3.89099808093826737831e+00,-0.0979907157255154,5.4643170470399016203e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849712.8125,'202a1079-1920-48ce-b541-331ad4d8c609',1.09834384918212890625e+01,8.26193571090698242187e-01,3.86361608313047710794e+00,-7.26050992998705513326e-02,4.13979019575360818183e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849713.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.09832897186279296873e+01,8.264141082763671875e-01,3.86209832045902423658e+00,-7.26630894813828642764e-02,4.13614080134630357488e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849716.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.09832715988159179687e+01,8.303279876708984375e-01,3.81285841746138176588e+00,-6.42113266622947320705e-02,4.52082827690213906457e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849719.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.09787750244140625e+01,8.40442895889282226562e-01,3.76658139978029593564e+00,-6.56773029633561239437e-02,4.91527513883469324706e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849719.1875,'202a1079-1920-48ce-b541-331ad4d8c609',1.0339620590209960937e+01,9.4707202911376953125e-01,3.77007472533914844703e+00,-0.0599321429766123,4.6476137595921079848e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849719.5625,'202a1079-1920-48ce-b541-331ad4d8c609',9.708831787109375e+00,1.04975128173828125e+00,3.78865504385236384621e+00,-5.47017631858076752715e-02,4.71923737283785060814e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849719.9375,'202a1079-1920-48ce-b541-331ad4d8c609',9.071727752685546875e+00,1.15703344345092773437e+00,3.8062012118136445693e+00,-3.8517786789648920942e-02,5.09025104413882156784e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849720.3125,'202a1079-1920-48ce-b541-331ad4d8c609',8.43165397644043,1.2710590362548828125e+00,3.82757348855293466627e+00,-2.11258711262426630839e-02,5.68522025527129604149e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849720.6875,'202a1079-1920-48ce-b541-331ad4d8c609',7.7946872711181640625e+00,1.37939929962158203125e+00,3.84820236775738333534e+00,-8.73433840993913246375e-03,6.49373272710416227226e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849721.0625,'202a1079-1920-48ce-b541-331ad4d8c609',7.160739898681640625e+00,1.48949432373046875e+00,3.87079412227196817397e+00,6.25876367273165909455e-03,7.54581446391314303312e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849721.4375,'202a1079-1920-48ce-b541-331ad4d8c609',6.51913356781005859375e+00,1.59535741806030273437e+00,3.89332644578385167477e+00,3.0058692498758261824e-02,8.96323636607622931116e-01,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849721.8125,'202a1079-1920-48ce-b541-331ad4d8c609',5.87822151184082,1.69978046417236328125e+00,3.91727407196111609977e+00,6.02571416461263539843e-02,1.05032460452957798757e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849722.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.878360748291015625e+00,1.69975376129150390625e+00,3.91809297571840220442e+00,6.11953088880618292777e-02,1.0494097372942248203e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849725.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.87615203857421875e+00,1.69942760467529296875e+00,3.88510789094012665145e+00,5.38930605325919423465e-02,1.08866105834696136334e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849728.0,'202a1079-1920-48ce-b541-331ad4d8c609',5.87520694732666,1.69802188873291015625e+00,3.87545927938620193842e+00,5.46843177180590597763e-02,1.10533818999628841162e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849728.1875,'202a1079-1920-48ce-b541-331ad4d8c609',5.98427677154541,2.33570003509521484375e+00,3.90178476382246053333e+00,9.20237061563170810618e-02,1.08932246136369315081e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849728.5625,'202a1079-1920-48ce-b541-331ad4d8c609',6.0992794036865234375e+00,2.97142696380615234375e+00,3.95770126636365082717e+00,1.29848814354068475829e-01,1.08676087778343233303e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849728.9375,'202a1079-1920-48ce-b541-331ad4d8c609',6.21002483367919921875e+00,3.60558414459228515625e+00,4.03633066491846470569e+00,1.58642898241894703126e-01,1.08611265322668537613e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849729.3125,'202a1079-1920-48ce-b541-331ad4d8c609',6.32419300079345703125e+00,4.24029970169067382812e+00,4.1435346362697726974e+00,1.86164929444192384089e-01,1.09195699693092729276e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849729.6875,'202a1079-1920-48ce-b541-331ad4d8c609',6.437191009521484375e+00,4.87954044342041,4.26741094770350670728e+00,2.09638694730577279656e-01,1.11087285078469610866e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849730.0625,'202a1079-1920-48ce-b541-331ad4d8c609',6.546588897705078125e+00,5.5208587646484375e+00,4.39973938370203,2.26928549315760175186e-01,1.12862086371164971332e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849730.4375,'202a1079-1920-48ce-b541-331ad4d8c609',6.6582813262939453125e+00,6.16534519195556640625e+00,4.57917331225385915161e+00,2.43151415643759610807e-01,1.16153396580862700027e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849730.8125,'202a1079-1920-48ce-b541-331ad4d8c609',6.76946926116943359375e+00,6.800506591796875e+00,4.77967834248405321062e+00,2.40679456475647979285e-01,1.20717644897275233617e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849731.0,'202a1079-1920-48ce-b541-331ad4d8c609',6.76926422119140625e+00,6.8001861572265625e+00,4.7807938127786693272e+00,2.39617914741523108101e-01,1.20684346845474688159e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849734.0,'202a1079-1920-48ce-b541-331ad4d8c609',6.77065944671630859375e+00,6.80111026763916,4.79039955815221674129e+00,2.46155568526954665609e-01,1.20749705335101897851e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849737.0,'202a1079-1920-48ce-b541-331ad4d8c609',6.77054500579834,6.79808521270751953125e+00,4.79288766901147500476e+00,2.47210090717443320418e-01,1.21224166811078259975e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849737.1875,'202a1079-1920-48ce-b541-331ad4d8c609',7.4279460906982421875e+00,6.79026985168457,4.78118133756686169988e+00,1.5646900810202074572e-01,1.15979563959035192333e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849737.5625,'202a1079-1920-48ce-b541-331ad4d8c609',8.08113574981689453125e+00,6.78397083282470703125e+00,4.7714685026821213043e+00,8.89029482963631240144e-02,1.12580789864612373918e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849737.9375,'202a1079-1920-48ce-b541-331ad4d8c609',8.7348423004150390625e+00,6.781494140625,4.77233460702929601637e+00,8.83922335286286414701e-03,1.12509706439975531999e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849738.3125,'202a1079-1920-48ce-b541-331ad4d8c609',9.38794708251953125e+00,6.78011798858642578125e+00,4.78735723291342907259e+00,-6.47174643857758580267e-02,1.15845415777605320606e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849738.6875,'202a1079-1920-48ce-b541-331ad4d8c609',1.00440902709960937504e+01,6.77765941619873046875e+00,4.81579673815454789576e+00,-1.42268764298032784898e-01,1.22245257549379293671e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849739.0625,'202a1079-1920-48ce-b541-331ad4d8c609',1.07050666809082031252e+01,6.775623321533203125e+00,4.83963892335687706491e+00,-2.05197016751513555687e-01,1.30327715980004565921e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849739.4375,'202a1079-1920-48ce-b541-331ad4d8c609',1.13628673553466796875e+01,6.76808071136474609375e+00,4.87774271796647784782e+00,-2.69249576546451929726e-01,1.40187184961634958568e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849739.8125,'202a1079-1920-48ce-b541-331ad4d8c609',1.2024534225463867187e+01,6.76194000244140625e+00,4.91395090775744236566e+00,-3.27122022020608693715e-01,1.52453209187505467347e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849740.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.20251541137695312495e+01,6.761608123779296875e+00,4.91338851253759223425e+00,-3.27382055984622777344e-01,1.52491722288132725005e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849743.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.20236825942993164062e+01,6.76140880584716796875e+00,4.94505106685873130345e+00,-3.55123280990670753265e-01,1.50151599152540504711e+00,1);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1797849746.0,'202a1079-1920-48ce-b541-331ad4d8c609',1.2024553298950195312e+01,6.760833740234375e+00,4.95949603731191324129e+00,-0.364399712071818,1.49765871332881594923e+00,1);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785025560802817342e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99082660675048828125e+00,3.0185337066650390625e+00,7.09649026393890380859e-02,1.49147193878889083862e-02,7.30234980583190917968e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785025660803556447e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99724674224853515625e+00,3.03083705902099609375e+00,1.52653619647026062011e-01,3.62695641815662384033e-02,1.62500903010368347167e-01,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785025760804152488e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.00361919403076171875e+00,3.04119348526000976562e+00,1.19730427861213684082e-01,2.05507576465606689453e-02,1.31800517439842224121e-01,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785025860804724686e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.02354192733764648437e+00,3.06443119049072265625e+00,9.88848283886909484863e-02,1.23294116929173469543e-02,1.07103198766708374023e-01,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785025960805296902e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.01970434188842773437e+00,3.05933427810668945312e+00,0.0919240340590477,1.14220902323722839355e-02,9.64344441890716552734e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026060805845256e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99870729446411132812e+00,3.05646467208862304687e+00,9.26543176174163818359e-02,1.67612303048372268676e-02,9.55711901187896728515e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026219658160208e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99420881271362304687e+00,3.06411266326904296875e+00,8.40382948517799377441e-02,1.66726838797330856323e-02,9.38629955053329467773e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026319658851629e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.97767353057861328125e+00,3.06469678878784179687e+00,8.17344784736633300781e-02,1.84575207531452178955e-02,8.83782133460044860839e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026419659399983e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.98423051834106445312e+00,3.073749542236328125e+00,8.3288580179214477539e-02,1.78643297404050827026e-02,8.93464684486389160156e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026519659948346e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99799871444702148437e+00,3.07450342178344726562e+00,8.68798941373825073242e-02,1.78599432110786437988e-02,9.01924520730972290039e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1.79785026619660496713e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.00904369354248046875e+00,3.07971239089965820312e+00,8.51732417941093444824e-02,1.8161900341510772705e-02,8.77669975161552429199e-02,0);
INSERT INTO "positions" VALUES('18fe5a70-6500-4413-a989-6e46b557f798',1797850267.19661,'202a1079-1920-48ce-b541-331ad4d8c609',3.0148372650146484375e+00,3.08515167236328125e+00,8.11073854565620422363e-02,1.70836821198463439941e-02,8.67465808987617492675e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785025560788869853e+09,'202a1079-1920-48ce-b541-331ad4d8c609',2.99082851409912109375e+00,3.01853179931640625e+00,7.09641352295875549316e-02,0.0149152847006917,7.3022060096263885498e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785025660794067379e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.00010776519775390625e+00,3.03301906585693359375e+00,1.51623129844665527343e-01,3.63567583262920379638e-02,1.61695882678031921386e-01,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785025760795187949e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.0008220672607421875e+00,3.03049468994140625e+00,1.16061098873615264892e-01,0.016524787992239,1.21438965201377868652e-01,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785025860796022416e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.0071926116943359375e+00,3.03673267364501953125e+00,9.87632423639297485351e-02,1.2059534899890422821e-02,1.02851077914237976074e-01,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785025960796737663e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.00738048553466796875e+00,3.03744459152221679687e+00,9.14164781570434570312e-02,1.22606605291366577148e-02,9.60968658328056335449e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026060797500611e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.01125049591064453125e+00,3.04402828216552734375e+00,8.40457826852798461914e-02,1.38489780947566032409e-02,1.03371672332286834716e-01,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026219649028775e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.0215606689453125e+00,3.06058216094970703125e+00,0.0800301656126976,1.39552149921655654907e-02,1.01505316793918609619e-01,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026319654226301e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.0194568634033203125e+00,3.05003833770751953125e+00,8.04513022303581237792e-02,1.05828410014510154724e-02,9.42517444491386413574e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026419655251505e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.02103328704834,3.06760692596435546875e+00,8.43359231948852539062e-02,1.04350699111819267272e-02,9.13839638233184814453e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026519656085971e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.02206134796142578125e+00,3.08277940750122070312e+00,7.86196738481521606445e-02,6.49435119703412055969e-03,9.51463356614112854003e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.7978502661965675354e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.0171566009521484375e+00,3.081722259521484375e+00,8.09952318668365478515e-02,8.11541825532913208007e-03,9.75255817174911499023e-02,0);
INSERT INTO "positions" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a',1.79785026719657444957e+09,'202a1079-1920-48ce-b541-331ad4d8c609',3.01202297210693359375e+00,3.08193159103393554687e+00,8.82802158594131469726e-02,1.22214108705520629882e-02,9.56499576568603515625e-02,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79785026570012617113e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',4.37413263320922851562e+00,1.13825569152832031252e+01,1.96537947654724121093e+00,-1.02780568599700927734e+00,7.4341398477554321289e-01,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79785026620012617108e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',4.53102731704711914062e+00,1.16568031311035156247e+01,2.01892209053039550781e+00,-8.23395967483520507812e-01,8.47314119338989257812e-01,0);
INSERT INTO "positions" VALUES('98a069e7-fb50-5443-aee4-0592592ee931',1.79785026670012617116e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',4.563915252685546875e+00,1.1450566291809082031e+01,1.97179937362670898437e+00,-8.42412233352661132812e-01,9.44704353809356689453e-01,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79785026570012617113e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',9.58802032470703125e+00,2.42843914031982421875e+00,1.14594924449920654296e+00,-6.96375072002410888671e-01,0.718502938747406,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79785026620012617108e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',9.1783351898193359375e+00,2.49499988555908203125e+00,1.1638380289077758789e+00,-5.53459703922271728515e-01,8.19130122661590576171e-01,0);
INSERT INTO "positions" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06',1.79785026670012617116e+09,'7adddce2-8877-4793-80a0-bc2fbf00ba4e',9.0342845916748046875e+00,2.45916461944580078125e+00,1.14985585212707519531e+00,-4.535980224609375e-01,9.67998623847961425781e-01,0);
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
INSERT INTO "rates" VALUES(1,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','e7cd6ab3-8e33-427f-b1ea-e1ca5c8e4a42',1.79785026507176113131e+09,1.79785026547224736212e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.0717611,1797850265.1718829,1797850265.2720044,1797850265.3721259,1797850265.4722474],"rows":[[10.29,-10.29,25.11,-25.11,0.0,0.5482,0.5482,0.7117,0.7117,0.7,0.0,0.0,0.0,0.0,0.4,0.0,25.08,0.2913,0.5958,0.009684],[21.07,-21.07,17.54,-17.54,0.0,0.3254,0.3254,0.9016,0.9016,0.7,0.0,0.0,0.0,0.0,0.4,0.0,21.09,0.2048,0.9712,0.01016],[-20.88,20.88,-0.2572,0.2572,0.0,0.2149,0.2149,1.818,1.818,0.7,0.0,0.0,0.0,0.0,0.4,0.0,21.08,0.168,0.6333,0.0104],[-23.59,23.59,-13.66,13.66,0.0,0.5867,0.5867,0.8175,0.8175,0.7,0.0,0.0,0.0,0.0,0.4,0.0,23.59,0.2353,0.7949,0.0101],[-23.01,23.01,-14.04,14.04,0.0,0.5001,0.5001,0.8495,0.8495,0.7,0.0,0.0,0.0,0.0,0.4,0.0,23.13,0.2669,0.8786,0.009883]]}');
INSERT INTO "rates" VALUES(2,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','9e29ab62-8232-40b9-b50a-dc20554b3e87',1.79785026507176113131e+09,1.79785026547224736212e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.0717611,1797850265.1718829,1797850265.2720044,1797850265.3721259,1797850265.4722474],"rows":[[-18.03,18.03,-17.93,17.93,0.0,0.9068,0.9068,1.351,1.351,0.7,0.0,0.0,0.0,0.0,0.4,0.0,18.03,0.8332,1.0,0.01076],[-17.82,17.82,-7.861,7.861,0.0,0.5995,0.5995,0.8291,0.8291,0.7,0.0,0.0,0.0,0.0,0.4,0.0,17.83,0.3491,1.0,0.01048],[21.12,-21.12,-15.09,15.09,0.0,0.4032,0.4032,0.8718,0.8718,0.7,0.0,0.0,0.0,0.0,0.4,0.0,21.21,0.2303,0.8174,0.01047],[6.774,-6.774,-20.81,20.81,0.0,1.597,1.597,0.9381,0.9381,0.7,0.0,0.0,0.0,0.0,0.4,0.0,3.792,0.2769,0.4267,0.01011],[6.886,-6.886,26.72,-26.72,0.0,1.808,1.808,0.8334,0.8334,0.7,0.0,0.0,0.0,0.0,0.4,0.0,7.116,0.2406,0.4627,0.009323]]}');
INSERT INTO "rates" VALUES(3,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','a99126fb-9fc8-4ec7-9a3f-c78e272cbc89',1.79785026507176113131e+09,1.79785026547224736212e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.0717611,1797850265.1718829,1797850265.2720044,1797850265.3721259,1797850265.4722474],"rows":[[-16.28,16.28,23.2,-23.2,0.0,0.5839,0.5839,0.7249,0.7249,0.7,0.0,0.0,0.0,0.0,0.4,0.0,23.2,0.3267,0.7223,0.01222],[4.579,-4.579,-16.61,16.61,0.0,0.6119,0.6119,0.8269,0.8269,0.7,0.0,0.0,0.0,0.0,0.4,0.0,4.877,0.2746,0.5184,0.01151],[-14.61,14.61,-5.003,5.003,0.0,0.3449,0.3449,1.065,1.065,0.7,0.0,0.0,0.0,0.0,0.4,0.0,14.61,0.2902,1.0,0.01152],[13.59,-13.59,-28.18,28.18,0.0,1.46,1.46,0.9514,0.9514,0.7,0.0,0.0,0.0,0.0,0.4,0.0,12.66,0.252,0.4535,0.01176],[-28.47,28.47,12.28,-12.28,0.0,0.4183,0.4183,0.7157,0.7157,0.7,0.0,0.0,0.0,0.0,0.4,0.0,28.44,0.1843,0.7521,0.01133]]}');
INSERT INTO "rates" VALUES(4,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','e7cd6ab3-8e33-427f-b1ea-e1ca5c8e4a42',1.79785026557236886019e+09,1.79785026597285509109e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.5723689,1797850265.6724904,1797850265.7726119,1797850265.8727334,1797850265.972855],"rows":[[4.038,-4.038,26.2,-26.2,0.0,0.3633,0.3633,0.9526,0.9526,0.7,0.0,0.0,0.0,0.0,0.4,0.0,3.96,0.206,0.7758,0.009948],[35.25,-35.25,-2.841,2.841,0.0,0.6532,0.6532,0.7925,0.7925,0.7,0.0,0.0,0.0,0.0,0.4,0.0,35.31,0.1988,0.3902,0.0101],[-11.99,11.99,-35.19,35.19,0.0,0.6257,0.6257,0.6498,0.6498,0.7,0.0,0.0,0.0,0.0,0.4,0.0,11.86,0.3116,0.6076,0.01058],[-8.797,8.797,-20.09,20.09,0.0,0.7025,0.7025,0.8409,0.8409,0.7,0.0,0.0,0.0,0.0,0.4,0.0,8.871,0.3845,0.7002,0.01109],[-13.53,13.53,-8.765,8.765,0.0,1.614,1.614,0.9905,0.9905,0.7,0.0,0.0,0.0,0.0,0.4,0.0,8.905,0.2287,0.6469,0.01058]]}');
INSERT INTO "rates" VALUES(5,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','9e29ab62-8232-40b9-b50a-dc20554b3e87',1.79785026557236886019e+09,1.79785026597285509109e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.5723689,1797850265.6724904,1797850265.7726119,1797850265.8727334,1797850265.972855],"rows":[[-25.05,25.05,19.58,-19.58,0.0,0.3366,0.3366,1.351,1.351,0.7,0.0,0.0,0.0,0.0,0.4,0.0,24.88,0.2397,0.957,0.009453],[16.29,-16.29,22.22,-22.22,0.0,0.2613,0.2613,1.212,1.212,0.7,0.0,0.0,0.0,0.0,0.4,0.0,16.21,0.1885,0.6003,0.009884],[16.55,-16.55,-10.44,10.44,0.0,0.4778,0.4778,0.8928,0.8928,0.7,0.0,0.0,0.0,0.0,0.4,0.0,15.59,0.2554,0.4076,0.009714],[-16.38,16.38,-10.1,10.1,0.0,0.716,0.716,0.7094,0.7094,0.7,0.0,0.0,0.0,0.0,0.4,0.0,10.35,0.3058,0.4148,0.009714],[22.11,-22.11,-8.305,8.305,0.0,0.6178,0.6178,0.7456,0.7456,0.7,0.0,0.0,0.0,0.0,0.4,0.0,22.16,0.2584,0.6224,0.009749]]}');
INSERT INTO "rates" VALUES(6,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','a99126fb-9fc8-4ec7-9a3f-c78e272cbc89',1.79785026557236886019e+09,1.79785026597285509109e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850265.5723689,1797850265.6724904,1797850265.7726119,1797850265.8727334,1797850265.972855],"rows":[[-10.99,10.99,-28.85,28.85,0.0,0.4622,0.4622,0.9101,0.9101,0.7,0.0,0.0,0.0,0.0,0.4,0.0,10.97,0.3442,1.0,0.01133],[19.32,-19.32,-30.44,30.44,0.0,0.7082,0.7082,1.09,1.09,0.7,0.0,0.0,0.0,0.0,0.4,0.0,19.33,0.5494,1.0,0.01222],[20.08,-20.08,-25.97,25.97,0.0,0.5555,0.5555,0.8429,0.8429,0.7,0.0,0.0,0.0,0.0,0.4,0.0,20.09,0.2889,0.7622,0.01267],[-6.609,6.609,-21.19,21.19,0.0,1.596,1.596,1.738,1.738,0.7,0.0,0.0,0.0,0.0,0.4,0.0,7.038,0.2395,0.3994,0.01205],[-7.454,7.454,-16.56,16.56,0.0,0.5248,0.5248,0.8391,0.8391,0.7,0.0,0.0,0.0,0.0,0.4,0.0,7.42,0.2041,0.5512,0.01183]]}');
INSERT INTO "rates" VALUES(7,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','e7cd6ab3-8e33-427f-b1ea-e1ca5c8e4a42',1.7978502660729765892e+09,1.79785026647346258166e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850266.0729766,1797850266.173098,1797850266.2732196,1797850266.373341,1797850266.4734626],"rows":[[32.7,-32.7,-9.143,9.143,0.0,0.6524,0.6524,0.7587,0.7587,0.7,0.0,0.0,0.0,0.0,0.4,0.0,32.68,0.1892,0.5526,0.009544],[-8.176,8.176,16.7,-16.7,0.0,0.4703,0.4703,1.027,1.027,0.7,0.0,0.0,0.0,0.0,0.4,0.0,8.526,0.3733,0.6973,0.009278],[28.91,-28.91,-6.889,6.889,0.0,0.579,0.579,0.8396,0.8396,0.7,0.0,0.0,0.0,0.0,0.4,0.0,28.93,0.2154,0.5915,0.00939],[13.01,-13.01,16.38,-16.38,0.0,0.2911,0.2911,0.9689,0.9689,0.7,0.0,0.0,0.0,0.0,0.4,0.0,12.63,0.2015,0.6762,0.009626],[-11.62,11.62,35.66,-35.66,0.0,1.808,1.808,0.853,0.853,0.7,0.0,0.0,0.0,0.0,0.4,0.0,4.435,0.2295,0.4038,0.009889]]}');
INSERT INTO "rates" VALUES(8,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','9e29ab62-8232-40b9-b50a-dc20554b3e87',1.7978502660729765892e+09,1.79785026647346258166e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850266.0729766,1797850266.173098,1797850266.2732196,1797850266.373341,1797850266.4734626],"rows":[[22.38,-22.38,34.84,-34.84,0.0,0.2797,0.2797,1.215,1.215,0.7,0.0,0.0,0.0,0.0,0.4,0.0,22.31,0.1637,0.6704,0.009871],[24.07,-24.07,-0.6965,0.6965,0.0,0.6167,0.6167,1.851,1.851,0.7,0.0,0.0,0.0,0.0,0.4,0.0,2.289,0.3108,0.3875,0.01003],[-31.63,31.63,25.24,-25.24,0.0,0.6088,0.6088,0.6804,0.6804,0.7,0.0,0.0,0.0,0.0,0.4,0.0,31.61,0.3092,0.5944,0.009957],[-30.47,30.47,-15.65,15.65,0.0,0.3235,0.3235,0.98,0.98,0.7,0.0,0.0,0.0,0.0,0.4,0.0,30.54,0.2299,0.9513,0.00995],[-29.7,29.7,27.66,-27.66,0.0,0.5953,0.5953,1.168,1.168,0.7,0.0,0.0,0.0,0.0,0.4,0.0,30.14,0.3864,1.0,0.009967]]}');
INSERT INTO "rates" VALUES(9,'7adddce2-8877-4793-80a0-bc2fbf00ba4e','a99126fb-9fc8-4ec7-9a3f-c78e272cbc89',1.7978502660729765892e+09,1.79785026647346258166e+09,'{"carrier_hz":5240000000.0,"t_s":[1797850266.0729766,1797850266.173098,1797850266.2732196,1797850266.373341,1797850266.4734626],"rows":[[-31.33,31.33,-17.61,17.61,0.0,0.5933,0.5933,0.8235,0.8235,0.7,0.0,0.0,0.0,0.0,0.4,0.0,31.6,0.2663,0.8412,0.0122],[18.26,-18.26,-4.091,4.091,0.0,0.4821,0.4821,1.839,1.839,0.7,0.0,0.0,0.0,0.0,0.4,0.0,18.04,0.2963,0.4931,0.01238],[18.92,-18.92,0.3022,-0.3022,0.0,0.4288,0.4288,1.86,1.86,0.7,0.0,0.0,0.0,0.0,0.4,0.0,19.28,0.2806,0.9569,0.01244],[-32.09,32.09,-18.62,18.62,0.0,0.6745,0.6745,1.368,1.368,0.7,0.0,0.0,0.0,0.0,0.4,0.0,32.07,0.5427,1.0,0.01243],[9.66,-9.66,31.83,-31.83,0.0,0.5544,0.5544,0.9892,0.9892,0.7,0.0,0.0,0.0,0.0,0.4,0.0,10.07,0.4196,0.701,0.01196]]}');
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
INSERT INTO "receivers" VALUES('918eec20-6a7f-4882-9adb-0c6078a340b6','202a1079-1920-48ce-b541-331ad4d8c609','{"name":"At 0","x_m":0.0,"y_m":0.0,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:07.523549','2026-12-21 10:51:08.194972',NULL,'{"status":"ok","message":"","condition":null,"reports":2,"measurements":24,"rate_frames":0,"unknown":0,"last_measured_s":1797850267.1924088,"clocks":[]}');
INSERT INTO "receivers" VALUES('cbc653b6-135e-4e18-9e2f-c075efa5b165','202a1079-1920-48ce-b541-331ad4d8c609','{"name":"At 6","x_m":6.0,"y_m":0.0,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:07.527790','2026-12-21 10:51:08.198842',NULL,'{"status":"ok","message":"","condition":null,"reports":2,"measurements":24,"rate_frames":0,"unknown":0,"last_measured_s":1797850267.19661,"clocks":[]}');
INSERT INTO "receivers" VALUES('8bd492ae-60a9-4716-b104-ec46f320e816','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Reception array","x_m":0.4,"y_m":13.6,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.258777','2026-12-21 10:51:08.358458',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":6,"rate_frames":0,"unknown":0,"last_measured_s":1797850266.7001262,"clocks":[]}');
INSERT INTO "receivers" VALUES('2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Office array","x_m":13.0,"y_m":0.4,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.260946','2026-12-21 10:51:08.361006',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":6,"rate_frames":0,"unknown":0,"last_measured_s":1797850266.7001262,"clocks":[]}');
INSERT INTO "receivers" VALUES('d1c48f09-97de-4df6-b8e5-6aae2aea76ed','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Meeting array","x_m":23.6,"y_m":13.6,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.262894','2026-12-21 10:51:08.363241',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":6,"rate_frames":0,"unknown":0,"last_measured_s":1797850266.7001262,"clocks":[]}');
INSERT INTO "receivers" VALUES('5a9f126e-11a4-483e-ad19-39cc39cb2156','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Array behind a cabinet","x_m":23.6,"y_m":0.4,"z_m":0.0,"measure":null,"carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.264897','2026-12-21 10:51:08.365498',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":6,"rate_frames":0,"unknown":0,"last_measured_s":1797850266.7001262,"clocks":[]}');
INSERT INTO "receivers" VALUES('e7cd6ab3-8e33-427f-b1ea-e1ca5c8e4a42','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Lab east","x_m":6.5,"y_m":0.5,"z_m":0.0,"measure":"passive","carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.266860','2026-12-21 10:51:08.373210',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":0,"rate_frames":15,"unknown":0,"last_measured_s":1797850266.4734626,"clocks":[]}');
INSERT INTO "receivers" VALUES('9e29ab62-8232-40b9-b50a-dc20554b3e87','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Lab far","x_m":6.5,"y_m":6.5,"z_m":0.0,"measure":"passive","carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.268899','2026-12-21 10:51:08.381236',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":0,"rate_frames":15,"unknown":0,"last_measured_s":1797850266.4734626,"clocks":[]}');
INSERT INTO "receivers" VALUES('a99126fb-9fc8-4ec7-9a3f-c78e272cbc89','7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Lab north","x_m":0.5,"y_m":6.5,"z_m":0.0,"measure":"passive","carrier_hz":null,"facing_deg":null,"antenna_spacing_m":null,"antennas":[],"phase_offsets_rad":[],"range_offset_m":0.0}','2026-12-21 10:51:08.270901','2026-12-21 10:51:08.388878',NULL,'{"status":"ok","message":"","condition":null,"reports":3,"measurements":0,"rate_frames":15,"unknown":0,"last_measured_s":1797850266.4734626,"clocks":[]}');
CREATE TABLE reports (
	receiver_id VARCHAR NOT NULL, 
	id VARCHAR NOT NULL, 
	received_at DATETIME NOT NULL, 
	CONSTRAINT pk_reports PRIMARY KEY (receiver_id, id), 
	CONSTRAINT fk_reports_receiver_id FOREIGN KEY(receiver_id) REFERENCES receivers (id) ON DELETE CASCADE
);
INSERT INTO "reports" VALUES('918eec20-6a7f-4882-9adb-0c6078a340b6','a1c51e30-e414-4a70-98d4-e4c95b1043df','2026-12-21 10:51:07.606766');
INSERT INTO "reports" VALUES('cbc653b6-135e-4e18-9e2f-c075efa5b165','4a7f227a-e745-49a9-98c7-bf4e723bed00','2026-12-21 10:51:07.610714');
INSERT INTO "reports" VALUES('918eec20-6a7f-4882-9adb-0c6078a340b6','afd71e4e-453e-43dc-9689-3ebd82598d50','2026-12-21 10:51:08.195412');
INSERT INTO "reports" VALUES('cbc653b6-135e-4e18-9e2f-c075efa5b165','ac82d508-7728-4e65-bb53-52a1b13e96cf','2026-12-21 10:51:08.199149');
CREATE TABLE senders (
	address VARCHAR NOT NULL, 
	device_id VARCHAR NOT NULL, 
	CONSTRAINT pk_senders PRIMARY KEY (address), 
	CONSTRAINT fk_senders_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE
);
INSERT INTO "senders" VALUES('00:16:ea:12:34:56','ae757563-ecd6-4675-8f65-63f59e7c780a');
INSERT INTO "senders" VALUES('stranger','18fe5a70-6500-4413-a989-6e46b557f798');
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
INSERT INTO "sessions" VALUES(1,'a3a34150-1782-4f9d-8289-d0d9338ada8c','ae757563-ecd6-4675-8f65-63f59e7c780a','Second floor 二',0,'{"period_s":3.0,"step_length_m":null,"method":"default","path_loss":{"reference_dbm":-43.0,"exponent":2.4,"shadowing_db":4.0,"reference_sd_db":7.0,"exponent_sd":0.6,"correlation":0.0}}','2026-12-21 10:41:08.000000','2026-12-21 10:42:26.000000',1,22,25,56,3.91999999999999957376e+01,'{"t_s":78.0,"status":"uncertain","message":"The signal has not told enough yet. Walk on to new places, with turns.","bearing_deg":353.0,"within_deg":31.9,"range_m":6.08,"range_low_m":4.49,"range_high_m":10.05,"x_m":5.541804189687319,"y_m":7.3849679151286685,"readings":15,"bssid":"aa:bb:cc:00:00:01","north_known":true,"candidates":[],"leg_index":5,"leg_probabilities":[0.026,0.974],"advice":{"heading_deg":22.5,"distance_m":4.9,"steps":7,"alternatives_deg":[337.5,67.5,292.5,112.5,247.5,202.5,157.5]},"settled_by":[]}','{"version":1,"unbroken":{"settings":{"period_s":3.0,"step_length_m":null,"method":"default","path_loss":{"reference_dbm":-43.0,"exponent":2.4,"shadowing_db":4.0,"reference_sd_db":7.0,"exponent_sd":0.6,"correlation":0.0}},"_machine":{"settings":{"period_s":3.0,"step_length_m":null,"method":"default","path_loss":{"reference_dbm":-43.0,"exponent":2.4,"shadowing_db":4.0,"reference_sd_db":7.0,"exponent_sd":0.6,"correlation":0.0}},"state":"STAT-2","leg":{"index":0,"start_s":6.0,"t_s":9.0,"x_m":0.0,"y_m":5.6000000000000005,"heading_deg":0.0,"distance_m":5.6000000000000005,"r1_m":12.16552506059644,"r2_m":12.528367810692664,"candidates_deg":[73.30075576600636,286.6992442339936],"status":"two_candidates","probabilities":[]},"position":{"x_m":0.0,"y_m":5.6000000000000005,"steps":8,"distance_m":5.6000000000000005},"_origin":{"total_dbm":-138.08628116947898,"count":2},"_destination":{"total_dbm":-69.34946788043048,"count":1},"_move":{"start_s":6.0,"end_s":9.0,"distance_m":5.6000000000000005,"heading":{"east":0.0,"north":5.6000000000000005,"weight":5.6000000000000005}},"_last_reading":{"t_s":12.0,"rssi_dbm":-69.34946788043048,"bssid":"aa:bb:cc:00:00:01","frequency_mhz":5180.0},"_last_step_s":8.8125,"_last_period_end_s":12.0},"_evidence":{"position":{"x_m":0.0,"y_m":5.6000000000000005,"steps":8,"distance_m":5.6000000000000005},"drift_m2":0.3789876102803002,"blind_m":0.0,"t_s":12.0,"heading_deg":0,"north_known":true,"link":{"t_s":12.0,"rssi_dbm":-69.34946788043048,"bssid":"aa:bb:cc:00:00:01","frequency_mhz":5180.0},"link_since_s":0.0,"readings":3,"places":[{"x_m":0.0,"y_m":0.0,"drift_m2":0.0,"rssi_dbm":-69.04314058473949,"readings":2,"spots":1},{"x_m":0.0,"y_m":5.6000000000000005,"drift_m2":0.3789876102803002,"rssi_dbm":-69.34946788043048,"readings":1,"spots":1}],"sightings":[]}},"gap_index":4,"ahead":{"settings":{"period_s":3.0,"step_length_m":null,"method":"default","path_loss":{"reference_dbm":-43.0,"exponent":2.4,"shadowing_db":4.0,"reference_sd_db":7.0,"exponent_sd":0.6,"correlation":0.0}},"_machine":{"settings":{"period_s":3.0,"step_length_m":null,"method":"default","path_loss":{"reference_dbm":-43.0,"exponent":2.4,"shadowing_db":4.0,"reference_sd_db":7.0,"exponent_sd":0.6,"correlation":0.0}},"state":"STAT-2","leg":{"index":5,"start_s":69.0,"t_s":72.0,"x_m":5.541804189687319,"y_m":7.3849679151286685,"heading_deg":90.0,"distance_m":5.6000000000000005,"r1_m":8.408696246821231,"r2_m":5.452923940034689,"candidates_deg":[189.05501040565997,350.94498959434003],"status":"two_candidates","probabilities":[]},"position":{"x_m":5.541804189687319,"y_m":7.3849679151286685,"steps":56,"distance_m":39.20000000000001},"_origin":{"total_dbm":-130.38697589321058,"count":2},"_destination":{"total_dbm":-121.35821311923095,"count":2},"_move":{"start_s":69.0,"end_s":72.0,"distance_m":5.6000000000000005,"heading":{"east":5.6000000000000005,"north":3.4290110376125893e-16,"weight":5.6000000000000005}},"_last_reading":{"t_s":78.0,"rssi_dbm":-60.67910655961548,"bssid":"aa:bb:cc:00:00:01","frequency_mhz":5180.0},"_last_step_s":71.8125,"_last_period_end_s":78.0},"_evidence":{"position":{"x_m":5.541804189687319,"y_m":7.3849679151286685,"steps":56,"distance_m":39.20000000000001},"drift_m2":60.97291327196218,"blind_m":0.0,"t_s":78.0,"heading_deg":90,"north_known":true,"link":{"t_s":78.0,"rssi_dbm":-60.67910655961548,"bssid":"aa:bb:cc:00:00:01","frequency_mhz":5180.0},"link_since_s":0.0,"readings":15,"places":[{"x_m":0.0,"y_m":0.0,"drift_m2":0.0,"rssi_dbm":-69.04314058473949,"readings":2,"spots":1},{"x_m":0.0,"y_m":5.6000000000000005,"drift_m2":0.3789876102803002,"rssi_dbm":-69.34946788043048,"readings":1,"spots":1},{"x_m":2.8,"y_m":10.449742261192858,"drift_m2":59.07797522056062,"rssi_dbm":-66.11352421019706,"readings":2,"spots":1},{"x_m":6.399610614244619,"y_m":6.159893379726585,"drift_m2":59.45696283084093,"rssi_dbm":-57.85797283537869,"readings":2,"spots":1},{"x_m":4.484297811620873,"y_m":0.8976147033254969,"drift_m2":59.83595044112124,"rssi_dbm":-51.26655427477083,"readings":2,"spots":1},{"x_m":-1.0306256052474911,"y_m":1.8700444982603046,"drift_m2":60.21493805140155,"rssi_dbm":-63.9062029288736,"readings":2,"spots":1},{"x_m":-0.05819581031268156,"y_m":7.3849679151286685,"drift_m2":60.593925661681865,"rssi_dbm":-65.19348794660529,"readings":2,"spots":1},{"x_m":5.541804189687319,"y_m":7.3849679151286685,"drift_m2":60.97291327196218,"rssi_dbm":-60.67910655961548,"readings":2,"spots":1}],"sightings":[]}},"next_index":26}','202a1079-1920-48ce-b541-331ad4d8c609','Two
lines',NULL,NULL,NULL);
CREATE TABLE sign_ins (
	digest VARCHAR NOT NULL, 
	account_id VARCHAR, 
	is_link BOOLEAN NOT NULL, 
	expires_at DATETIME NOT NULL, 
	CONSTRAINT pk_sign_ins PRIMARY KEY (digest), 
	CONSTRAINT fk_sign_ins_account_id FOREIGN KEY(account_id) REFERENCES accounts (id) ON DELETE CASCADE
);
INSERT INTO "sign_ins" VALUES('01174810598fee57711cd1152f22fa1982a9b650757145bb8be923a26de7239c','e30cb35f-9d95-45c2-bef9-2e9197001125',0,'2027-01-20 10:51:08.746592');
CREATE TABLE site_bssids (
	bssid VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	CONSTRAINT pk_site_bssids PRIMARY KEY (bssid), 
	CONSTRAINT fk_site_bssids_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "site_bssids" VALUES('aa:bb:cc:00:00:01','202a1079-1920-48ce-b541-331ad4d8c609');
INSERT INTO "site_bssids" VALUES('02:00:00:00:52:01','7adddce2-8877-4793-80a0-bc2fbf00ba4e');
INSERT INTO "site_bssids" VALUES('02:00:00:00:52:02','7adddce2-8877-4793-80a0-bc2fbf00ba4e');
CREATE TABLE site_images (
	site_id VARCHAR NOT NULL, 
	media_type VARCHAR NOT NULL, 
	width_px INTEGER NOT NULL, 
	height_px INTEGER NOT NULL, 
	content BLOB NOT NULL, 
	CONSTRAINT pk_site_images PRIMARY KEY (site_id), 
	CONSTRAINT fk_site_images_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "site_images" VALUES('202a1079-1920-48ce-b541-331ad4d8c609','image/png',40,20,X'89504E470D0A1A0A0000000D49484452000000280000001408020000007024E8EC0000003249444154789C6364A000FCFFFF9F6CBD4C94584C0918B578D4E2518B87BEC58C94943E94809117D4A3168F5A3C6A31D5000064760621D5DAC9EA0000000049454E44AE426082');
CREATE TABLE sites (
	id VARCHAR NOT NULL, 
	settings JSON NOT NULL, 
	revision INTEGER NOT NULL, 
	simulated BOOLEAN NOT NULL, 
	created_at DATETIME NOT NULL, 
	CONSTRAINT pk_sites PRIMARY KEY (id)
);
INSERT INTO "sites" VALUES('202a1079-1920-48ce-b541-331ad4d8c609','{"name": "Caf\u00e9 ''Nord''", "north_deg": 0.0, "plan": {"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"kind": "floor"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [20, 0], [20, 10], [0, 10], [0, 0]]]}}, {"type": "Feature", "properties": {"kind": "obstacle"}, "geometry": {"type": "Polygon", "coordinates": [[[18, 8], [20, 8], [20, 10], [18, 10], [18, 8]]]}}, {"type": "Feature", "properties": {"kind": "zone", "name": "Caf\u00e9"}, "geometry": {"type": "Polygon", "coordinates": [[[0, 0], [5, 0], [5, 5], [0, 5], [0, 0]]]}}]}, "image_frame": null, "access_points": [{"name": "AP", "x_m": 12.0, "y_m": 2.0, "z_m": 0.0, "bssids": ["aa:bb:cc:00:00:01"]}], "path_loss": null, "transmitter": null, "entrance": null, "keep_unknown_senders": true}',4,0,'2026-12-21 10:51:07.498182');
INSERT INTO "sites" VALUES('7adddce2-8877-4793-80a0-bc2fbf00ba4e','{"name":"Simulated office","north_deg":12.0,"plan":{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"kind":"floor"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[24,0],[24,14],[0,14],[0,0]]]}},{"type":"Feature","properties":{"kind":"zone","name":"Lab"},"geometry":{"type":"Polygon","coordinates":[[[0,0],[7,0],[7,7],[0,7],[0,0]]]}},{"type":"Feature","properties":{"kind":"zone","name":"Open office"},"geometry":{"type":"Polygon","coordinates":[[[7,0],[24,0],[24,7],[7,7],[7,0]]]}},{"type":"Feature","properties":{"kind":"zone","name":"Reception"},"geometry":{"type":"Polygon","coordinates":[[[0,9],[8,9],[8,14],[0,14],[0,9]]]}},{"type":"Feature","properties":{"kind":"zone","name":"Kitchen"},"geometry":{"type":"Polygon","coordinates":[[[8,9],[15,9],[15,14],[8,14],[8,9]]]}},{"type":"Feature","properties":{"kind":"zone","name":"Meeting room"},"geometry":{"type":"Polygon","coordinates":[[[15,9],[24,9],[24,14],[15,14],[15,9]]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"Polygon","coordinates":[[[12,3.2],[19,3.2],[19,4.4],[12,4.4],[12,3.2]]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"Polygon","coordinates":[[[18,12],[22,12],[22,13],[18,13],[18,12]]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[7,0],[7,7],[6,7]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[0,7],[4.5,7]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[7,7],[9,7]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[11,7],[20,7]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[22,7],[24,7]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[0,9],[3,9]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[5,9],[10.5,9]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[12.5,9],[18,9]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[20,9],[24,9]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[8,9],[8,14]]}},{"type":"Feature","properties":{"kind":"obstacle"},"geometry":{"type":"LineString","coordinates":[[15,9],[15,14]]}}]},"image_frame":null,"access_points":[{"name":"West AP","x_m":6.0,"y_m":8.0,"z_m":1.2,"bssids":["02:00:00:00:52:01"]},{"name":"East AP","x_m":18.0,"y_m":8.0,"z_m":1.2,"bssids":["02:00:00:00:52:02"]}],"path_loss":null,"transmitter":{"x_m":0.5,"y_m":0.5,"sender":null},"entrance":{"x_m":5.0,"y_m":5.0,"radius_m":1.5},"keep_unknown_senders":false}',8,1,'2026-12-21 10:51:08.254942');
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
INSERT INTO "tokens" VALUES('fc6e08ecc5163268f5b73e396c4562ab13d6781b55527562714bef48f13cdc57','receiver',NULL,'2026-12-21 10:51:07.525119',NULL,NULL,'918eec20-6a7f-4882-9adb-0c6078a340b6');
INSERT INTO "tokens" VALUES('52bd83b58fed2ab0fff9896fc861fbf259e383b0d39593437792ca295429df33','receiver',NULL,'2026-12-21 10:51:07.528246',NULL,NULL,'cbc653b6-135e-4e18-9e2f-c075efa5b165');
INSERT INTO "tokens" VALUES('f2e21070e5174759cafb1e0b721069c5fa2dcb52cd99d31e020825006c928b59','phone','ae757563-ecd6-4675-8f65-63f59e7c780a','2026-12-21 10:51:07.536196',NULL,NULL,NULL);
INSERT INTO "tokens" VALUES('b979e92995649e43d6f47180c8a130a105db1e6c32adf2ee22b5f4870af0b9cf','receiver',NULL,'2026-12-21 10:51:08.259090',NULL,NULL,'8bd492ae-60a9-4716-b104-ec46f320e816');
INSERT INTO "tokens" VALUES('4dd94e481f03175c09f778b1ca1917f5f41ae774d4e5197d7eefd0cd216527df','receiver',NULL,'2026-12-21 10:51:08.261204',NULL,NULL,'2a937a2e-b4e6-4fc0-95ca-7c4b77dd9ca7');
INSERT INTO "tokens" VALUES('170809017899128be9ffbcdc78d05315ad519ae8d31246a5a8c635d3e109beb2','receiver',NULL,'2026-12-21 10:51:08.263141',NULL,NULL,'d1c48f09-97de-4df6-b8e5-6aae2aea76ed');
INSERT INTO "tokens" VALUES('f45adee65898d77d052f1d33621437b67c4456d7ca81272717d7aa2a5df45c72','receiver',NULL,'2026-12-21 10:51:08.265141',NULL,NULL,'5a9f126e-11a4-483e-ad19-39cc39cb2156');
INSERT INTO "tokens" VALUES('623495ca77bb4a6a1e68c4861eac36b6c4e65484b844d3af7693c8417b08169e','receiver',NULL,'2026-12-21 10:51:08.267099',NULL,NULL,'e7cd6ab3-8e33-427f-b1ea-e1ca5c8e4a42');
INSERT INTO "tokens" VALUES('0c27c72c41471ba1ef6a01e99a60699922dab8928d3325d0b6ad32130753613c','receiver',NULL,'2026-12-21 10:51:08.269134',NULL,NULL,'9e29ab62-8232-40b9-b50a-dc20554b3e87');
INSERT INTO "tokens" VALUES('643ff36a340fbd20aefb753d8113c5ce07b9511915f1173829581842a057a3ac','receiver',NULL,'2026-12-21 10:51:08.271133',NULL,NULL,'a99126fb-9fc8-4ec7-9a3f-c78e272cbc89');
INSERT INTO "tokens" VALUES('84077e29909eb2e2edfb5f6e2fca35275ab885d2370bd4a56163582898ece05b','admin',NULL,'2026-12-21 10:51:08.528198',NULL,'e30cb35f-9d95-45c2-bef9-2e9197001125',NULL);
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
INSERT INTO "visits" VALUES(3,'18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609','Café',1.79785025560802817342e+09,NULL);
INSERT INTO "visits" VALUES(4,'ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609','Café',1.79785025560788869853e+09,NULL);
INSERT INTO "visits" VALUES(5,'98a069e7-fb50-5443-aee4-0592592ee931','7adddce2-8877-4793-80a0-bc2fbf00ba4e','Reception',1.79785026570012617113e+09,NULL);
INSERT INTO "visits" VALUES(6,'d444a3cd-6adb-5491-9677-c965f2339f06','7adddce2-8877-4793-80a0-bc2fbf00ba4e','Open office',1.79785026570012617113e+09,NULL);
CREATE TABLE whereabouts (
	device_id VARCHAR NOT NULL, 
	site_id VARCHAR NOT NULL, 
	t_s DOUBLE NOT NULL, 
	verdict JSON NOT NULL, 
	CONSTRAINT pk_whereabouts PRIMARY KEY (device_id), 
	CONSTRAINT fk_whereabouts_device_id FOREIGN KEY(device_id) REFERENCES devices (id) ON DELETE CASCADE, 
	CONSTRAINT fk_whereabouts_site_id FOREIGN KEY(site_id) REFERENCES sites (id) ON DELETE CASCADE
);
INSERT INTO "whereabouts" VALUES('18fe5a70-6500-4413-a989-6e46b557f798','202a1079-1920-48ce-b541-331ad4d8c609',1797850267.19661,'{"position":{"t_s":1797850267.19661,"x_m":3.0148372650146484,"y_m":3.0851516723632812,"sd_m":0.40969984910336954,"covariance_m2":[[0.08110738545656204,0.017083682119846344],[0.017083682119846344,0.08674658089876175]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.66,"value":45.0,"t_s":1797850267.1924088},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.94,"value":315.0,"t_s":1797850267.19661},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850267.19661}],"places_m":[[3.2,2.73],[3.2,3.23],[3.2,3.48],[3.17,3.19],[2.86,3.47],[2.89,3.14],[3.11,3.01],[3.05,3.27],[2.99,2.77],[3.06,2.75],[3.28,2.48],[2.65,3.01],[2.86,3.18],[3.02,2.94],[2.56,3.17],[2.54,3.2],[2.98,3.66],[3.42,3.4],[3.16,3.37],[3.34,3.36],[3.11,3.12],[2.71,2.69],[3.1,2.9],[3.05,3.06],[3.47,3.49],[2.57,2.69],[2.74,2.96],[2.88,3.1],[2.67,3.33],[2.8,2.9],[2.83,3.2],[2.8,2.93],[3.42,3.65],[3.16,3.37],[3.54,3.26],[3.41,3.11],[2.66,3.25],[3.86,3.62],[3.3,3.15],[3.04,3.01],[2.91,3.48],[2.39,2.77],[2.71,3.34],[3.02,2.79],[2.94,3.06],[3.23,2.69],[3.21,3.02],[3.12,3.19],[2.62,2.85],[2.66,3.12],[2.62,3.08],[2.87,3.17],[2.9,3.07],[2.77,3.06],[3.58,2.92],[3.48,3.13],[3.26,3.05],[3.12,3.2],[2.98,2.94],[3.14,3.15],[3.49,3.13],[3.11,2.7],[3.23,3.2],[2.84,2.98]],"turn_deg":0.6,"turn_sd_deg":8.8,"stride":0.99}');
INSERT INTO "whereabouts" VALUES('ae757563-ecd6-4675-8f65-63f59e7c780a','202a1079-1920-48ce-b541-331ad4d8c609',1.79785026719657444957e+09,'{"position":{"t_s":1797850267.1965744,"x_m":3.0120229721069336,"y_m":3.0819315910339355,"sd_m":0.4288708121524167,"covariance_m2":[[0.08828021585941315,0.012221410870552063],[0.012221410870552063,0.09564995765686035]]},"status":"ok","message":"","sources":[{"name":"At 0","kind":"bearing","rejected":false,"residual":0.65,"value":45.0,"t_s":1797850267.1923714},{"name":"At 6","kind":"bearing","rejected":false,"residual":-0.88,"value":315.0,"t_s":1797850267.1965744},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850267.1965744}],"places_m":[[2.99,3.08],[2.72,2.77],[2.94,3.5],[2.69,3.42],[2.65,3.37],[3.22,2.89],[2.98,2.96],[3.21,3.39],[2.85,3.13],[3.03,2.98],[2.66,3.1],[3.02,2.72],[2.77,3.03],[2.89,3.12],[2.86,3.14],[3.12,3.36],[2.95,3.57],[3.48,3.74],[3.02,3.26],[3.34,3.36],[3.3,2.88],[2.48,3.58],[3.57,3.64],[2.66,2.69],[2.69,3.08],[2.7,2.72],[2.58,3.21],[3.13,2.89],[3.12,3.32],[2.95,3.48],[3.04,3.01],[3.36,3.09],[3.13,3.01],[3.13,2.65],[3.04,2.84],[3.23,3.23],[3.45,3.0],[3.54,3.33],[3.17,2.83],[3.71,2.33],[2.96,3.19],[3.24,3.2],[2.61,2.91],[2.57,2.6],[2.77,2.95],[3.78,2.91],[2.01,3.16],[2.96,3.38],[2.39,3.08],[2.98,2.79],[3.3,2.88],[3.57,3.3],[2.29,3.26],[2.58,3.0],[2.87,3.32],[3.15,3.22],[2.37,2.86],[3.27,3.18],[3.22,3.22],[3.17,3.2],[2.64,2.82],[3.44,3.4],[3.14,2.97],[3.18,3.05]],"turn_deg":-0.1,"turn_sd_deg":10.0,"stride":1.006}');
INSERT INTO "whereabouts" VALUES('98a069e7-fb50-5443-aee4-0592592ee931','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026670012617116e+09,'{"position":{"t_s":1797850266.7001262,"x_m":4.563915252685547,"y_m":11.450566291809082,"sd_m":1.7077774232715648,"covariance_m2":[[1.971799373626709,-0.8424122333526611],[-0.8424122333526611,0.9447043538093567]]},"status":"ok","message":"","sources":[{"name":"Array behind a cabinet","kind":"bearing","rejected":false,"residual":44.26,"value":343.5,"t_s":1797850266.7001262},{"name":"Meeting array","kind":"bearing","rejected":false,"residual":3.25,"value":262.95,"t_s":1797850266.7001262},{"name":"Office array","kind":"bearing","rejected":false,"residual":1.83,"value":325.38,"t_s":1797850266.7001262},{"name":"Reception array","kind":"bearing","rejected":false,"residual":27.25,"value":123.58,"t_s":1797850266.7001262},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850266.7001262}],"places_m":[[6.07,9.61],[4.96,11.12],[5.01,12.63],[4.1,11.95],[3.94,11.46],[4.08,12.6],[2.64,12.45],[2.82,12.34],[3.57,11.11],[6.49,10.68],[3.76,11.08],[4.59,11.35],[7.75,12.39],[4.19,11.15],[3.75,11.39],[5.49,9.76],[3.42,11.66],[4.47,11.31],[4.57,10.7],[2.75,11.9],[3.27,12.41],[4.44,11.67],[3.54,12.79],[6.33,11.12],[3.93,11.86],[3.64,12.19],[3.23,13.22],[7.16,9.98],[7.87,12.4],[0.52,11.64],[1.73,12.33],[2.43,13.06],[3.63,11.17],[7.39,10.03],[5.98,10.73],[6.67,9.24],[2.29,12.8],[4.46,13.17],[4.62,9.8],[6.52,10.85],[4.05,11.42],[5.11,11.46],[3.35,12.64],[3.24,11.93],[7.38,9.78],[5.89,10.64],[3.94,11.85],[7.64,10.38],[3.36,11.7],[6.09,11.42],[4.44,11.27],[6.37,9.42],[2.5,12.11],[6.96,10.32],[3.95,12.0],[3.42,12.63],[4.1,11.57],[5.71,10.96],[6.11,12.06],[4.63,11.15],[6.65,10.71],[4.04,9.39],[6.89,11.0],[3.12,12.31]],"turn_deg":0.4,"turn_sd_deg":8.8,"stride":1.003}');
INSERT INTO "whereabouts" VALUES('d444a3cd-6adb-5491-9677-c965f2339f06','7adddce2-8877-4793-80a0-bc2fbf00ba4e',1.79785026670012617116e+09,'{"position":{"t_s":1797850266.7001262,"x_m":9.034284591674805,"y_m":2.459164619445801,"sd_m":1.4552850153750079,"covariance_m2":[[1.1498558521270752,-0.4535980224609375],[-0.4535980224609375,0.9679986238479614]]},"status":"ok","message":"","sources":[{"name":"Array behind a cabinet","kind":"bearing","rejected":false,"residual":34.81,"value":311.11,"t_s":1797850266.7001262},{"name":"Meeting array","kind":"bearing","rejected":false,"residual":-1.67,"value":235.55,"t_s":1797850266.7001262},{"name":"Office array","kind":"bearing","rejected":false,"residual":-45.9,"value":290.06,"t_s":1797850266.7001262},{"name":"Reception array","kind":"bearing","rejected":false,"residual":-13.87,"value":134.26,"t_s":1797850266.7001262},{"name":"walls","kind":"walls","rejected":false,"residual":null,"value":null,"t_s":1797850266.7001262}],"places_m":[[8.86,2.2],[11.18,1.99],[10.97,1.43],[9.52,1.57],[10.31,3.22],[9.54,2.0],[11.09,1.68],[10.46,1.73],[9.93,1.43],[7.96,3.24],[7.98,4.35],[9.62,2.34],[9.75,2.52],[8.52,1.49],[9.91,2.38],[8.62,4.58],[8.99,1.61],[8.74,2.25],[8.33,1.87],[10.57,1.43],[9.94,3.37],[8.28,2.4],[7.59,3.77],[10.93,1.19],[10.05,2.31],[7.96,2.55],[8.84,2.28],[7.93,2.12],[7.48,2.76],[6.44,2.33],[8.33,2.56],[9.62,2.97],[7.74,5.3],[9.19,4.09],[7.4,3.32],[8.21,1.84],[10.16,1.56],[10.64,2.02],[11.15,2.64],[9.28,2.54],[8.71,0.67],[8.22,2.02],[7.18,1.86],[10.09,2.03],[8.19,4.91],[7.8,2.25],[10.03,1.73],[9.31,1.94],[10.09,2.07],[9.41,1.63],[9.09,1.63],[9.0,2.35],[8.72,1.16],[8.74,1.4],[7.25,3.65],[7.91,3.92],[8.37,1.88],[9.07,2.44],[9.08,1.83],[9.09,2.01],[8.6,2.69],[7.62,3.08],[8.12,1.14],[8.52,4.32]],"turn_deg":-0.1,"turn_sd_deg":9.1,"stride":0.992}');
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
