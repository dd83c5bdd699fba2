# Wrote the table in delta/, with the deltalake package 1.5.0.
import pyarrow as pa
from deltalake import DeltaTable, write_deltalake


def table(*rows):
    return pa.table(dict(zip(("model", "period", "locale", "forecast"), map(list, zip(*rows)))))


write_deltalake("delta", table(("a b", 1, "A", 1.0), ("a b", 1, "B", 2.0), ("c", 1, "A", 3.0)), partition_by=["model"])
write_deltalake("delta", table(("c", 1, "A", 4.0), ("c", 1, "B", 5.0)), mode="overwrite", predicate="model = 'c'")
DeltaTable("delta").create_checkpoint()
DeltaTable("delta").delete("model = 'a b' and locale = 'B'")
