// What R, pandas, MATLAB and Julia print, as it arrives in a paste.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { readMatrix, readNumbers } from "../../web/dist/variate.data.js";
import { refuses } from "../support/library.js";

const folder = new URL("../fixtures/data/", import.meta.url);
const file = (name) => readFileSync(new URL(name, folder), "utf8");
const columnsOf = (data) => readNumbers(data).columns.map((column) => [...column]);
const table = columnsOf(file("table-r-bare.csv"));

/** The ways in which copying changes a printout. */
function copies(name) {
  if (!name.endsWith(".txt")) return [readFileSync(new URL(name, folder))];
  const text = file(name);
  const knitted = name.includes("-r-") ? [text.replace(/^(?=.*\n)/gm, "## ")] : [];
  return [text, text.trim(), text.replace(/ +$/gm, ""), `> x\n${text}> `, ...knitted];
}

for (const name of readdirSync(folder).filter((name) => /^(table|column|counts|summary)-/.test(name))) {
  test(`${name}, however it is copied`, () => {
    for (const text of copies(name)) {
      if (name.startsWith("counts"))
        refuses("bad-data", () => readNumbers(text), /table of counts.*themselves with \w+\(/);
      else if (name.startsWith("summary"))
        refuses("bad-data", () => readNumbers(text), /(summary|stem).*not the draws/);
      else assert.deepEqual(columnsOf(text), name.startsWith("table") ? table : [table[0]], String(text));
    }
    if (file(name).includes("first draw of 2")) {
      assert.deepEqual(readNumbers(file(name)).names, ["first draw of 2", "wait time"]);
    }
  });
}

// The layouts of MATLAB, Octave, Julia, Polars, tibbles and pandas 2 are typed here, not printed by them.
// biome-ignore format: one case a line
const READ = [
  ["[ 9 21 24 14  8  3  1]", [[9, 21, 24, 14, 8, 3, 1]], ["x"], /If they are a table of counts/],
  ["Column 2\n0.5\n1.5", [[0.5, 1.5]], ["Column 2"]],
  ["Levels: low and high\ny\n0.5\n1.5", [[0.5, 1.5]], ["y"]],
  ["      g wait time\n1  東京       0.5\n2 Paris       1.5", [[0.5, 1.5]], ["wait time"]],
  ["  wait time\n1       0.5\n2       1.5".replaceAll(" ", "\u00a0"), [[0.5, 1.5]], ["wait time"]],
  [">> y\n\ny =\n\n   1.0e-03 *\n\n    0.2500         0\n   -0.1250       NaN\n\n>> ", [[0.00025, -0.000125], [0]]],
  ["ans =\n\n   1.0e+04 *\n\n  Columns 1 through 2\n\n    1.2345    0.0007\n\n  Column 3\n\n    2.0000\n", [[12345, 7, 20000]]],
  ["A =\n\n Columns 1 and 2:\n\n   1   2\n   4   5\n\n Column 3:\n\n   3\n   6\n", [[1, 4], [2, 5], [3, 6]]],
  ["k =\n\n     0     1     2     3\n     9    30    12     4\n", [[0, 9], [1, 30], [2, 12], [3, 4]]],
  ["y =\n\n  1×3 single row vector\n\n    0.5000    1.5000   -2.0000\n", [[0.5, 1.5, -2]]],
  ["y = [0.5 1.5; 2.5 3.5]", [[0.5, 2.5], [1.5, 3.5]]],
  ["[0.5, 1.5;\n 2.5, 3.5];\n", [[0.5, 2.5], [1.5, 3.5]]],
  ["y = [0.5 1.5 2.5];", [[0.5, 1.5, 2.5]]],
  ["[0.5; 1.5;;]", [[0.5, 1.5]]],
  ["julia> y\n3-element Vector{Union{Missing, Float64}}:\n  0.5\n   missing\n -1.0e-5\n\njulia> ", [[0.5, -1e-5]]],
  ["1×3 adjoint(::Vector{Int64}) with eltype Int64:\n 0  1  2", [[0, 1, 2]]],
  ["3-element BitVector:\n 0\n 1\n 1", [[0, 1, 1]]],
  ["Float32[0.5 1.5f-7; 2.0 3.0]", [[0.5, 2], [1.5e-7, 3]]],
  ["2×2 DataFrame\n Row │ a        b\n     │ Float64  Int64\n─────┼────────────────\n   1 │     0.5      7\n   2 │     1.5      9", [[0.5, 1.5], [7, 9]], ["a", "b"]],
  ["shape: (2, 2)\n┌─────┬─────┐\n│ a   ┆ b   │\n│ --- ┆ --- │\n│ f64 ┆ i64 │\n╞═════╪═════╡\n│ 0.5 ┆ 7   │\n│ 1.5 ┆ 9   │\n└─────┴─────┘", [[0.5, 1.5], [7, 9]], ["a", "b"]],
  ["# A tibble: 2 × 2\n  g       `wait time`\n  <chr>         <dbl>\n1 Group 1        0.5 \n2 Group 2        1.25", [[0.5, 1.25]]],
  ["   wait time     b\n       <num> <int>\n1:       0.5     7\n2:       1.5     9", [[0.5, 1.5], [7, 9]], ["wait time", "b"]],
  ["a b c d \n3 0 2 3 ", [[3, 0, 2, 3]], ["x"], /If they are a table of counts/],
  ["0    3\n1    1\n2    4\n3    2\n4    6\n5    2\ndtype: int64", [[3, 1, 4, 2, 6, 2]]],
  ["g  run\na  1      0.5\n   2      1.5\nb  1      2.5\nName: y, dtype: float64", [[0.5, 1.5, 2.5]]],
  ["2020-01    3\n2020-02    2\n2020-03    1\nFreq: M, Name: y, dtype: int64", [[3, 2, 1]]],
  ["x,n\n0.7,3\n0.2,5\n0.9,1", [[0.7, 0.2, 0.9], [3, 5, 1]]],
  ["day,count\n1,3\n2,5\n3,1\n4,4\n5,2", [[1, 2, 3, 4, 5], [3, 5, 1, 4, 2]], ["day", "count"], /how often/],
  ["Draws x_i for i = 1, ..., 3\n\nvalue\n0.5\n1.5\n2.5", [[0.5, 1.5, 2.5]], ["value"]],
  ["Sampling ...\n[1] 0.5 1.5", [[0.5, 1.5]]],
  ["structure(list(k = 3:1, y = c(0.5, NA_real_, 2)), row.names = c(NA, -3L), class = c(\"tbl_df\", \"data.frame\"))", [[3, 2, 1], [0.5, 2]], ["k", "y"]],
  ["x      y\n0.1234 0.5678\n0.4321 0.8765", [[0.1234, 0.4321], [0.5678, 0.8765]], ["x", "y"]],
  ["id value\n1 0.53123\n2 0.13123", [[1, 2], [0.53123, 0.13123]], ["id", "value"]],
  ["My own normal draws\n0.1234 0.5678 0.1111 0.3\n0.4321 0.8765 0.2222 0.4", [[0.1234, 0.4321], [0.5678, 0.8765], [0.1111, 0.2222], [0.3, 0.4]]],
];

for (const [text, columns, names, note] of READ) {
  test(`reads ${JSON.stringify(text.slice(0, 60))}`, () => {
    assert.deepEqual(columnsOf(text), columns);
    if (names) assert.deepEqual(readNumbers(text).names, names);
    if (note) assert.match(readNumbers(text).notes.join(" "), note);
  });
}

// biome-ignore format: one case a line
const REFUSED = [
  ["  a g\n1 0.5 u v w\n2 0.6 u\n3 0.7 u\n  b\n1 1.5\n2 1.6\n3 1.7", 4, /line up/],
  ["k\n3    9\n1    9\n2    4\nName: count, dtype: int64", 2, /table of counts/],
  ["# A tibble: 3 × 2\n      x     n\n  <int> <int>\n1     0    12\n2     1    30\n3     2     8", 1, /table of counts/],
  ["0 4\n1 19\n2 30\n3 21\n4 6", 1, /table of counts/],
  ["  Value    Count   Percent\n      1       10     25.00%\n      2       30     75.00%", 1, /table of counts.*MATLAB/],
  ["Dict{Int64, Int64} with 2 entries:\n  0 => 12\n  1 => 30", 1, /table of counts.*Julia/],
  ["y =\n\n  Columns 3 through 4\n\n    0.5000    1.5000", 3, /column 1 should/],
  ["y =\n\n    0.5000\n\nz =\n\n    1.5000", 5, /second array/],
  ["y(:,:,1) =\n\n    0.5    1.5\n\ny(:,:,2) =\n\n    2.5    3.5", 1, /page/],
  ["y =\n\n   0.5000 + 1.0000i", 3, /not a number/],
  ["4-element Vector{Float64}:\n 0.5\n 1.5", 2, /lacks 2 values/],
  ["99-element Vector{Float64}:\n 0.5\n ⋮\n 1.5", 3, /shortened/],
  ["   a\n1  5\n2  6\n   b\n1  7", 4, /whole printout/],
  ["UniqueCountsResult(values=array([0, 1]), counts=array([7, 3]))", 1, /table of counts/],
  [`a\n1\n${"np.float64(".repeat(15000)}1${")".repeat(15000)}\n2`, 3, /is not a number/],
  ["1:5", 1, /"1:5" is not a number/],
  ["structure(list(a = c(1, 2)", 1, /closing bracket/],
  ["data.frame(a = rnorm(5))", 1, /is code/],
  ["structure(1:8, dim = c(2L, 2L, 2L))", 1, /one matrix/],
  ["height\n12 cm\n13.5\n14.5", 2, /"12 cm" is not a number/],
  ["height\n?\n13.5\n14.5", 2, /not a number/],
  ["Draws: [0.5 0.6 ... 0.7]", 1, /shortened/],
];

for (const [text, line, cause] of REFUSED) {
  test(`refuses ${JSON.stringify(text.slice(0, 60))}`, () => {
    assert.equal(refuses("bad-data", () => readNumbers(text), cause).line, line);
  });
}

test("a wide frame with numbered columns", () => {
  assert.deepEqual(readMatrix(file("wide-pandas-frame.txt")), table);
});

test("a matrix keeps its rows, and may hold counts", () => {
  assert.deepEqual(readMatrix("A =\n\n   1.0e+02 *\n\n    2.0000    0.0100\n"), [[200, 1]]);
  assert.deepEqual(readMatrix("structure(c(2, 1, 0, 3), .Dim = c(2L, 2L))").flat(), [2, 0, 1, 3]);
  assert.deepEqual(readMatrix(" 0  1  2 \n12 30  4 ").flat(), [0, 1, 2, 12, 30, 4]);
});

test("a very long line is read in pieces", () => {
  const values = Float64Array.from({ length: 6e4 }, (_, i) => i / 8 + 0.0625);
  const commas = Array.from(values, (x) => String(x).replace(".", ","));
  const lines = [",", ", ", " ", "\t", ";"].map((delimiter) => values.join(delimiter));
  for (const text of [
    ...lines,
    `[${lines[1]}]`,
    `c(${lines[0]})\n`,
    `draws\n${lines[0]},\n`,
    commas.join(" "),
    commas.join(";"),
    `"${commas.join('","')}"`,
  ]) {
    assert.deepEqual(readNumbers(text).columns, [values], text.slice(0, 40));
  }
  refuses("bad-data", () => readNumbers(`${lines[0]},x,1`), /"x"/);
});
