/*!40101 SET NAMES utf8 */;
CREATE TABLE IF NOT EXISTS `jars` (
  `id` bigint unsigned NOT NULL AUTO_INCREMENT,
  `sealed` tinyint(1) DEFAULT '0' COMMENT 'it\'s shut',
  `size` enum('s','l') CHARACTER SET utf8mb4 NOT NULL,
  `price` decimal(10,0),
  PRIMARY KEY (`id`),
  UNIQUE KEY `by_size` (`size`)
) ENGINE=InnoDB;
