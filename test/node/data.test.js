import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { MAX_BYTES, readMatrix, readNumbers } from "../../web/dist/variate.data.js";
import { refuses } from "../support/library.js";

const folder = new URL("../fixtures/data/", import.meta.url);
const file = (name) => readFileSync(new URL(name, folder));
const columnsOf = (data, options) => readNumbers(data, options).columns.map((column) => [...column]);

const rows = String(file("table-r-bare.csv"))
  .trim()
  .split("\n")
  .slice(1)
  .map((line) => line.split(",").map(Number));
const table = [0, 1].map((i) => rows.map((row) => row[i]));

for (const name of readdirSync(folder).filter((name) => /^(table|column|shortened)-/.test(name))) {
  test(`the file ${name}`, () => {
    if (name.startsWith("shortened"))
      return void refuses("bad-data", () => readNumbers(file(name)), /shortened/);
    assert.deepEqual(columnsOf(file(name)), name.startsWith("table") ? table : [table[0]]);
    // A matrix keeps a bare first row of 0, 1, since no note could say that it was taken for a header.
    // It also refuses columns of text.
    if (name.startsWith("table") && !/numbered-bare/.test(name) && !/New York|Group|2021-/.test(file(name)))
      assert.deepEqual(readMatrix(file(name)), rows);
  });
}

// biome-ignore format: one case a line
const READ = [
  ["1\n2\n3", [[1, 2, 3]], ["x"]],
  ["7", [[7]]],
  ["1, 2, 3", [[1, 2, 3]]],
  ["100,200,300", [[100, 200, 300]]],
  ["1.5 2.5 3.5", [[1.5, 2.5, 3.5]]],
  ["1.5, 2, 3,\n4, 5", [[1.5, 2, 3, 4, 5]]],
  ["1,5 2,5 3,25", [[1.5, 2.5, 3.25]]],
  ["a,b\n1,5\n2,5", [[1, 2], [5, 5]], ["a", "b"]],
  ["a,b\n1,5", [[1], [5]]],
  ["a\n1,5\n2,5\n3,5", [[1.5, 2.5, 3.5]], ["a"], /commas as decimal/],
  ["1,5\n2\n-3,25", [[1.5, 2, -3.25]]],
  ["1,05\n2,5", [[1.05, 2.5]]],
  ["a;b\n1,234;2\n3,456;4", [[1.234, 3.456], [2, 4]]],
  ["a;b\n1.234;1.000,5\n12;2,5", [[1234, 12], [1000.5, 2.5]], ["a", "b"], /thousands/],
  ['a,b\n"1,234.5",1\n"2,000",2', [[1234.5, 2000], [1, 2]]],
  ["a\n1,234.5\n2,345.6", [[1234.5, 2345.6]]],
  ["a\n1\u00a0234,5\n12,5", [[1234.5, 12.5]]],
  ["\ufeffsep=;\r\na;b\r\n1;2\r\n", [[1], [2]], ["a", "b"]],
  ["a\r1\r2\r", [[1, 2]]],
  ["My draws,,\nSeed 42,,\n,,\na,b,\n1,2,\n,,\n3,4,\n,,\n", [[1, 3], [2, 4]], ["a", "b"], /2 title lines.*1 blank line \(line 6/],
  ["Gamma draws, n = 3\n\nvalue\n1.5\n2.5\n3.5", [[1.5, 2.5, 3.5]], ["value"]],
  ["Draws of run 7\n1.5\n2.5", [[1.5, 2.5]]],
  ["My sample\n1 2 3\n4 5 6", [[1, 4], [2, 5], [3, 6]]],
  ["seed,42\n\na,b\n1.5,2\n3.5,4\n5.5,6", [[1.5, 3.5, 5.5], [2, 4, 6]], ["a", "b"]],
  ["a,b\n1,NA\n,2\n3,4", [[1, 3], [2, 4]], ["a", "b"], /1 missing value.*"a", from line 3/],
  ['a\nNA\n""\n1\n#N/A\nnan', [[1]], ["a"], /4 missing values/],
  ["a,b\nx,1\ny,2\nTotal,3", [[1, 2]], ["b"], /closing line.*holds text/],
  ["a,b\n1,2\n\nSource: my sampler", [[1], [2]]],
  ["a,b\n1,2\na,b\n3,4", [[1, 3], [2, 4]]],
  ['"a ""b""","c\nd"\n1,2', [[1], [2]], ['a "b"', "c\nd"]],
  ["when,a\n2024-01-31 10:00,1.5\n2024-02-01 11:00,2.5", [[1.5, 2.5]]],
  ["| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |", [[1, 3], [2, 4]], ["a", "b"]],
  ["a\n−1.5\nInf\n-inf\n1E-3\n+.5\n2.", [[-1.5, Infinity, -Infinity, 0.001, 0.5, 2]]],
  ["0\n0.4967141530112327\n-0.13826430117118466", [[0.4967141530112327, -0.13826430117118466]], ["0"]],
  ["0\n0.5\n0.75", [[0, 0.5, 0.75]], ["x"], /pandas/],
  ["# A tibble: 2 × 2\n      a     b\n  <dbl> <int>\n1   0.5     7\n2   1.5     9", [[0.5, 1.5], [7, 9]], ["a", "b"]],
  ["> f(1,\n+ ...)\n[1] 1 NA\n[3] 3\n> ", [[1, 3]], ["x"], /2 commands/],
  ["## [1] TRUE FALSE", [[1, 0]]],
  ["[1] 1,5 2,5\nWarning message:\nIn log(x) : NaNs produced", [[1.5, 2.5]]],
  [">>> x\narray([1., 2., nan], shape=(3,), dtype=float32)", [[1, 2]]],
  ["Out[3]: [np.float64(0.5), np.float64(-1e-05)]", [[0.5, -1e-5]]],
  ["np.float64(0.5)\nnp.float64(nan)\nnp.int64(3)", [[0.5, 3]], ["x"]],
  ["(np.float32(0.5), np.float32(1.5))", [[0.5, 1.5]]],
  ["[np.True_, np.False_]", [[1, 0]]],
  ["Index([ 0.5, -1.5,\n        2.5],\n      dtype='float64')", [[0.5, -1.5, 2.5]]],
  ["deque([0.5, 1.5])", [[0.5, 1.5]]],
  ["0    3\n1    0\n2    3\ndtype: category\nCategories (2, int64): [0, 3]", [[3, 0, 3]]],
  ['[1] "-0.626" " 0.184"', [[-0.626, 0.184]]],
  ["Samples: [0.5 1.5]", [[0.5, 1.5]]],
  ["x <- c(1L, 2L, NA)", [[1, 2]]],
  ["[1]", [[1]]],
  ["[[1, 2, 3]]", [[1, 2, 3]]],
  ["[(1, 2), (3, 4)]", [[1, 3], [2, 4]]],
  ['[["a","b"],[1,2]]', [[1], [2]], ["a", "b"]],
  ['{"seed": 1, "draws": [1, NaN, null, Infinity]}', [[1, Infinity]], ["draws"], /"seed"/],
  ['[{"a": 1, "__proto__": 2}, {"a": 3}]', [[1, 3], [2]], ["a", "__proto__"]],
  ["```csv\n,a,b\n,(cm),-\n0,１．５,2\n```", [[1.5], [2]], ["a", "b"]],
  ['"a"\n"inf"\n1.5', [[Infinity, 1.5]], ["a"]],
  ['"Report"\n""\n"a"\n1.5', [[1.5]], ["a"]],
  ['"","a"\n"1",NA\n"2",1.5', [[1.5]], ["a"], /1 missing/],
  ["g,a\nu,NA\nw,1.5", [[1.5]], ["a"], /1 missing/],
  ["0,4967\n-0,1382", [[0.4967, -0.1382]]],
  ['{"x": [1, 2], "meta": {"seed": 1}}', [[1, 2]], ["x"], /"meta"/],
  ["Draws: 0.5, 0.7, 0.9\n", [[0.5, 0.7, 0.9]], ["x"], /label "Draws:"/],
  ["Draws: [0.5 0.7]\nMean: 0.6\n\nacceptance rate = 0.3\n", [[0.5, 0.7]], ["x"], /2 closing lines \(the first on line 2/],
  ["(2) [0.5, 0.7]", [[0.5, 0.7]]],
  ["Array(2) [ 0.5, 0.7 ]", [[0.5, 0.7]]],
  ["0.5\n\u200b0.7", [[0.5, 0.7]]],
  ["0 0.5\n1 0.7\n2 0.9", [[0, 1, 2], [0.5, 0.7, 0.9]], ["x1", "x2"], /"x1" only counts the rows/],
  ["[[1]]\n[1] 0.5\n\n[[2]]\n[1] 0.7", [[0.5, 0.7]], ["x"], /2 lines of text/],
  ['[{"a":1,"b":2},{"a":3},{"b":4,"a":5},{"a":6,"b":7,"c":8},{"a":9,"b":0}]', [[1, 3, 5, 6, 9], [2, 4, 7, 0], [8]], ["a", "b", "c"]],
  ['{"a":{"0":1,"1":2},"b":{"0":3,"1":4}}', [[1, 2], [3, 4]], ["a", "b"]],
  [",0,\n0,0.5,\n1,0.7,", [[0.5, 0.7]], ["0"]],
  ["[mm],[kg]\n1,2", [[1], [2]], ["[mm]", "[kg]"]],
];

for (const [text, columns, names, note] of READ) {
  test(`reads ${JSON.stringify(text)}`, () => {
    assert.deepEqual(columnsOf(text), columns);
    if (names) assert.deepEqual(readNumbers(text).names, names);
    if (note) assert.match(readNumbers(text).notes.join(" "), note);
  });
}

const REFUSED = [
  ["1,5\n2,5", 1, /one number or two/],
  ["a\n1,234\n2,345", 2, /1\.234 as a decimal or 1234/],
  ["a;b\n1.234;2\n3.456;4", 2, /decimal/],
  ["a;b\n1,5;2\n3.5;4", 3, /different decimal marks/],
  ["a\n1\n2\nabc\n4", 4, /"abc" is not a number/],
  ["a\n1\n2\nabc", 4, /"abc"/],
  ["1.2.3\n1\n2", 1, /not a number/],
  ["a,b\n1,x\n2,3\n4,5", 2, /"x"/],
  ["a\n1\n0x10\n2", 3, /"0x10"/],
  ["a\n0.5\n0b10\n2", 3, /"0b10"/],
  ["a\n1/2\n0.5", 2, /"1\/2"/],
  ["[1, 2]\nmore: [3, 4]", 2, /out of place/],
  ['[{"a":1,"b":2},\n{"a":1,"a":2}]', 2, /given twice/],
  [
    "   Min. 1st Qu.  Median    Mean 3rd Qu.    Max. \n-2.9931 -0.6167  0.0898  0.0325  0.6616  2.2866 ",
    1,
    /summary/,
  ],
  ["> table(x)\nx\n 0  1  2  3 \n12 30 41 17 ", 3, /table of counts/],
  ["count    100.0\nmean       0.5\nstd        1.0\ndtype: float64", 1, /summary/],
  ["a\n1\n#DIV/0!\n2", 3, /DIV/],
  ["a\n1\n> 5\n2", 3, /"> 5"/],
  ['"a"\n"about 0.6264"\n1.5', 2, /about/],
  ["1, 2, abc, 4", 1, /"abc"/],
  ["0.5 0.7, 0.9", 1, /not a number/],
  ["a\n5%\n7%", 2, /"5%"/],
  ["a\n1\n1e999", 3, /too large/],
  ["a,b\n1,2\n3\n4,5", 3, /1 cell where the others have 2/],
  ["a,b\n1,2\n3,4,5\n6,7", 3, /3 cells/],
  ["a,b\n1,2\n3", 3, /1 cell/],
  ["1.5 2.5\n3.5", 2, /1 cell/],
  ["1.5,2,3\n4,5", 2, /2 cells/],
  ["1 2 3\n4 5\n6 7 8", 2, /2 cells/],
  ["a,b\n1,5,2,5\n3,5,4,5", 2, /header on line 1/],
  ['a,b\n1,2\n"3,4\n5,6', 3, /never closed/],
  ['"a\nb",c\n1,2\n3,4\n5,z', 5, /"z"/],
  ["[1] 1 2\n[5] 5 6", 2, /\[5\] stands where \[3\]/],
  [" [7] 1 2", 1, /missing/],
  ["[1] 1 2\n3 4", 2, /lacks R's label/],
  ["     [,1]\n[1,]    1\n[3,]    2", 3, /\[2,\]/],
  ["[1, 2,\n 3", 2, /closing bracket/],
  ["[1,,2]", 1, /out of place/],
  ["[1,5 2,5]", 1, /commas and some by spaces/],
  ['[1,\n"a"]', 2, /"a"/],
  ["[[1, 2],\n [3]]", 2, /row 2 has 1 value/],
  ["[[[1, 2]], [[3, 4]]]", 1, /list stands/],
  ["[".repeat(1e5), 1, /nested/],
  ["[1.+2.j 3.+0.j]", 1, /not a number/],
  ["[1, 2]\n3", 2, /out of place/],
  ["array([1., 2., ...,\n 9.])", 1, /shortened/],
  ["# A tibble: 99 × 1\n      a\n1   0.5\n# ℹ 98 more rows", 4, /shortened/],
  [Buffer.from("PK\x03\x04"), 1, /Excel workbook/],
  ["1\n2\n\0\0", 3, /zero byte/],
];

for (const [text, line, cause] of REFUSED) {
  test(`refuses ${JSON.stringify(String(text).slice(0, 50))}`, () => {
    const error = refuses("bad-data", () => readNumbers(text), cause);
    assert.equal(error.line, line);
    assert.ok(error.message.startsWith(`line ${line}: `));
  });
}

test("options settle what the data cannot", () => {
  assert.deepEqual(columnsOf("1,5\n2,5", { decimal: "," }), [[1.5, 2.5]]);
  assert.deepEqual(columnsOf("1,5\n2,5", { delimiter: "," }).flat(), [1, 2, 5, 5]);
  assert.deepEqual(columnsOf("a\n1,234\n2,345", { decimal: "." }), [[1234, 2345]]);
  assert.deepEqual(columnsOf("a\n1\nNA", { missing: "keep" }), [[1, Number.NaN]]);
  const bytes = Uint8Array.of(0xe8, 10, 49);
  assert.deepEqual(readNumbers(bytes, { encoding: "windows-1250" }).names, ["č"]);
  assert.match(readNumbers(bytes.buffer).notes[0], /Windows-1252/);
  assert.deepEqual(columnsOf(Buffer.from("a\n1\n2", "utf16le").swap16()), [[1, 2]]);
});

test("wrong arguments, empty data and the limits", () => {
  for (const data of [undefined, null, 5, [1], {}, new Float64Array(2), new Blob(["1"])]) {
    refuses("bad-argument", () => readNumbers(data), /string or bytes/);
  }
  for (const options of [null, "x", { decimal: ";" }, { sep: "," }, { encoding: "none" }, { matrix: true }]) {
    refuses("bad-argument", () => readNumbers("1", options));
  }
  for (const data of ["", " \n", "[]", "{}", "a\nNA", "a,b\n", new Uint8Array()]) {
    refuses("bad-data", () => readNumbers(data), /no numbers/);
  }
  refuses("limit", () => readNumbers(new Uint8Array(MAX_BYTES + 1)), /200 MB/);
  refuses("limit", () => readNumbers(`${"1.5,".repeat(5000)}1\n`.repeat(2)), /columns/);
});

test("long inputs, in every direction", () => {
  const values = Array.from({ length: 2e5 }, (_, i) => i / 7);
  for (const text of [
    values.join("\n"),
    values.join(", "),
    JSON.stringify(values),
    `[1] ${values.join(" ")}`,
  ]) {
    assert.deepEqual(readNumbers(text).columns, [Float64Array.from(values)]);
  }
});

test("long lists of like rows, and of rows that are nearly alike", () => {
  const records = Array.from({ length: 300 }, (_, i) => ({ "a 1": (i - 9) / 7, 2: i * 1e21 }));
  const pairs = records.map(Object.values);
  const want = [0, 1].map((i) => pairs.map((pair) => pair[i]));
  const json = JSON.stringify(records);
  for (const text of [
    json,
    JSON.stringify(records, null, 2),
    JSON.stringify(pairs),
    `${records.map((record) => JSON.stringify(record)).join("\n")}\n`,
    `[${pairs.map((pair) => `(${pair.join(", ")})`).join(", ")}]`,
    json.replace(`"2":0,"a 1":${-9 / 7}`, `"2":0, "a 1":${-9 / 7}`),
  ]) {
    assert.deepEqual(columnsOf(text), want);
    assert.deepEqual(readMatrix(text), pairs);
  }
  assert.deepEqual(readNumbers(json).names, ["2", "a 1"]);
  const ending = (row) => `${json.slice(0, -1)},\n${row}`.replaceAll("},{", "},\n{");
  assert.deepEqual(columnsOf(ending('{"a 1":5,"2":6}]')), [want[0].concat(6), want[1].concat(5)]);
  assert.deepEqual(columnsOf(ending('{"2":null,"a 1":5}]')), [want[0], want[1].concat(5)]);
  for (const row of ['{"2":0x1,"a 1":5}]', '{"2":1e999,"a 1":5}]', '{"2":,"a 1":5}]', '{"2":1,"a 1":5}']) {
    assert.equal(refuses("bad-data", () => readNumbers(ending(row))).line, 301);
  }
});

test("a list wrapped over many lines", () => {
  for (const lines of [199, 200, 201, 999]) {
    const want = [[...Array(lines).fill([1.5, 2, 3]).flat(), 4]];
    assert.deepEqual(columnsOf(`${"1.5 2 3\n".repeat(lines)}4\n`), want);
    assert.deepEqual(columnsOf(`${"1.5, 2, 3,\n".repeat(lines)}4`), want);
  }
});

test("matrices", () => {
  assert.deepEqual(readMatrix(file("wide-r-matrix.txt")), table);
  const pastes = ["2,1\n1,3", "2 1\n1 3", "2 1; 1 3", "[2, 1; 1, 3]", "[[2,1],[1,3]]", "[2 1]\n[1 3]"];
  pastes.push("  a b\na 2 1\nb 1 3", "  [,1] [,2]\na    2    1\nb    1    3", "np.array([[2, 1], [1, 3]])");
  for (const text of pastes) assert.equal(JSON.stringify(readMatrix(text)), "[[2,1],[1,3]]", text);
  for (const text of ["1 2 3", "1, 2, 3", "[1, 2, 3]"]) assert.deepEqual(readMatrix(text), [[1, 2, 3]], text);
  assert.equal(JSON.stringify(readMatrix("0 1\n1.5 0.5\n2.5 0.5\n3.5 0.5")[0]), "[0,1]");
  refuses("bad-data", () => readMatrix("1 NA\n2 3"), /missing/);
  refuses("bad-data", () => readMatrix("1 NA\n2 NA"), /missing/);
  refuses("bad-data", () => readMatrix("1 2 3\n4 5"), /cells/);
  refuses("bad-data", () => readMatrix("1 x\n2 y"), /"x"/);
  refuses("bad-data", () => readMatrix("1/2 0\n1/3 1"), /"1\/2"/);
  refuses("bad-data", () => readMatrix("1 2\n3 x\n5 6"), /"x"/);
});
