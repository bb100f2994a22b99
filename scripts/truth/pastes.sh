#!/usr/bin/env bash
# Has R and Python write one table in the ways that students do, for the tests of readNumbers.
# Files named table-* hold its columns a and b, and column-* hold a alone.
set -euo pipefail
cd "$(dirname "$0")/../../test/fixtures/data"

Rscript - <<'R'
set.seed(1)
d <- data.frame(a = round(rnorm(23), 5), b = round(rexp(23) * 1000, 2))
m <- unname(as.matrix(d))
show <- function(name, value) writeLines(capture.output(value), name)
write.csv(d, "table-r.csv")
write.csv(d, "table-r-bare.csv", row.names = FALSE)
write.csv2(d, "table-r-csv2.csv")
write.csv(d, "table-r-utf16.csv", fileEncoding = "UTF-16LE")
write.csv(cbind(label = paste0("é, ", 1:23), d), "table-r-latin1.csv", fileEncoding = "latin1")
write.table(d, "table-r.txt")
write.table(d, "table-r.tsv", sep = "\t", quote = FALSE, dec = ",")
write.table(d, "table-r-short-header.csv", sep = ",", quote = FALSE)
show("table-r-frame.txt", d)
show("table-r-matrix.txt", m)
show("table-r-named-matrix.txt", as.matrix(d))
show("table-r-list.txt", as.list(d))
write.csv(d$a, "column-r.csv")
write.csv2(d["a"], "column-r-csv2.csv", row.names = FALSE)
write(d$a, "column-r-write.txt")
show("column-r-print.txt", d$a)
show("column-r-named.txt", setNames(d$a, 1:23))
show("column-r-dput.txt", dput(d$a))
show("column-r-cat.txt", cat(d$a, fill = TRUE))
show("column-r-loop.txt", for (x in d$a) print(x))
show("wide-r-matrix.txt", t(m))
show("shortened-r-print.txt", print(d$a, max = 10))
show("shortened-r-frame.txt", print(d, max = 10))
show("shortened-r-str.txt", str(d$a))
R

"${PYTHON:-python3}" - <<'PY'
import json
import numpy as np
import pandas as pd

d = pd.read_csv("table-r-bare.csv", float_precision="round_trip")
m, a = d.to_numpy(), d.a.to_numpy()


def show(name, value):
    with open(name, "w") as out:
        print(value, file=out)


d.to_csv("table-pandas.csv")
d.to_csv("table-pandas-excel.csv", sep=";", decimal=",", encoding="utf-8-sig", index=False)
d.to_csv("table-pandas-utf16.tsv", sep="\t", encoding="utf-16")
pd.DataFrame(m).to_csv("table-pandas-numbered.csv")
pd.DataFrame(m).to_csv("table-pandas-numbered-bare.csv", index=False)
for orient in ["columns", "records", "split", "values"]:
    d.to_json(f"table-pandas-{orient}.json", orient=orient)
d.to_json("table-pandas.jsonl", orient="records", lines=True)
show("table-pandas-frame.txt", d)
show("table-pandas-numbered-frame.txt", pd.DataFrame(m))
show("table-numpy-print.txt", m)
show("table-numpy-repr.txt", repr(m))
show("table-python.json", json.dumps(d.to_dict("list"), indent=1))
np.savetxt("table-numpy.txt", m, header="a b")
np.savetxt("table-numpy.csv", m, delimiter=",")
pd.Series(a).to_csv("column-pandas.csv")
d.a.to_json("column-pandas.json")
show("column-pandas-series.txt", d.a)
show("column-numpy-print.txt", a)
show("column-numpy-repr.txt", repr(a.astype(np.float32)))
show("column-python-list.txt", a.tolist())
show("shortened-numpy.txt", np.tile(a, 100))
show("shortened-pandas.txt", pd.Series(np.tile(a, 100)))
PY
