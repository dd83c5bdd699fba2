# Wrote the arrow-*.parquet files, with pyarrow. Their pages are small, so that each column has several.
import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

rows = range(400)
table = pa.table(
    {
        "product": [f"crème {n // 4}" for n in rows],
        "period": pa.array([20094] * 400, pa.date32()),
        "locale": ["ABCD"[n % 4] for n in rows],
        "actual": [None if n % 7 == 0 else n**3 * (-1) ** n for n in rows],
        "forecast": np.arange(400, dtype="f2"),
    }
)
delta = {"product": "DELTA_BYTE_ARRAY", "locale": "DELTA_LENGTH_BYTE_ARRAY", "period": "DELTA_BINARY_PACKED", "actual": "DELTA_BINARY_PACKED"}
small = {"data_page_size": 100, "write_batch_size": 150, "store_schema": False, "write_statistics": False}
for name, codec, version in (("plain", "none", "1.0"), ("gzip", "gzip", "2.0"), ("lz4", "lz4", "2.0")):
    encodings = {} if codec == "lz4" else {"use_dictionary": False, "column_encoding": delta}
    pq.write_table(table, f"arrow-{name}.parquet", compression=codec, data_page_version=version, write_page_checksum=codec != "none", **small, **encodings)
