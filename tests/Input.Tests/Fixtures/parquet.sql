-- Makes the Parquet fixtures with DuckDB, so that the reader is tested against a writer other than its own library.
-- The rows are those of Kit/Shop.cs.
CREATE TABLE shop AS
SELECT ['crème', 'tea'][n // 9 + 1] AS product, DATE '2025-01-06' + (n // 3 % 3 * 7)::INT AS period, ['01', '06', '48'][n % 3 + 1] AS locale,
       250 + n * n * 37 % 1900 + n % 4 * 0.25 AS forecast, 300 + n * 613 % 1700 AS actual, n
FROM range(18) AS t(n);

-- Each key and value in many types, beside columns that cannot be used.
CREATE VIEW types AS
SELECT product AS product_string, encode(product) AS product_blob, product::ENUM('crème', 'tea') AS product_enum,
       period AS period_date, period::TIMESTAMP AS period_micros, period::TIMESTAMP_MS AS period_millis, period::TIMESTAMP_NS AS period_nanos,
       to_timestamp(epoch(period)) AS period_utc, period::VARCHAR AS period_string, strftime(period, '%Y%m%d')::INT AS period_int,
       locale AS locale_string, locale::TINYINT AS locale_int8, locale::USMALLINT AS locale_uint16, locale::BIGINT AS locale_int64,
       locale::DOUBLE AS locale_double, locale::DECIMAL(5, 3) AS locale_decimal,
       forecast::DOUBLE AS forecast_double, forecast::FLOAT AS forecast_float, forecast::DECIMAL(9, 2) AS forecast_decimal32,
       forecast::DECIMAL(18, 4) AS forecast_decimal64, forecast::DECIMAL(38, 18) AS forecast_decimal128, forecast::VARCHAR AS forecast_string,
       actual::SMALLINT AS actual_int16, actual::INT AS actual_int32, actual::UINTEGER AS actual_uint32, actual::BIGINT AS actual_int64, actual::UBIGINT AS actual_uint64,
       CASE WHEN n <> 1 THEN actual END AS actual_nullable,
       [n, n] AS a_list, {'a': n} AS a_struct, n > 3 AS a_flag, TIME '12:00' AS a_time, INTERVAL 1 DAY AS an_interval, NULL AS a_null
FROM shop;
COPY types TO 'types-snappy.parquet' (COMPRESSION snappy);
COPY types TO 'types-zstd-v2.parquet' (COMPRESSION zstd, PARQUET_VERSION v2, DICTIONARY_SIZE_LIMIT 0);
