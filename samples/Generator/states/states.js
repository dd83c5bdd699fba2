// Writes the sample's locale table and the built-in us-states from public data. See samples/README.md.
import { readFileSync, writeFileSync } from "node:fs";
import { geoCentroid } from "d3-geo";
import { feature } from "topojson-client";

const read = (path) => readFileSync(new URL(`node_modules/${path}`, import.meta.url), "utf8");
const write = (path, rows) => writeFileSync(new URL(path, import.meta.url), rows.map((row) => row.join(",") + "\n").join(""));

// Postal abbreviations, in order of FIPS code.
const abbreviations = (
  "AL AK AZ AR CA CO CT DE DC FL GA HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO " +
  "MT NE NV NH NJ NM NY NC ND OH OK OR PA RI SC SD TN TX UT VT VA WA WV WI WY PR"
).split(" ");

const atlas = JSON.parse(read("us-atlas/states-10m.json"));
const shapes = feature(atlas, atlas.objects.states).features;
const states = read("vega-datasets/data/population_engineers_hurricanes.csv")
  .trim()
  .split(/\r?\n/)
  .slice(1)
  .map((line) => line.split(","))
  .map(([name, id, population]) => ({ name, fips: id.padStart(2, "0"), population }))
  .sort((a, b) => a.fips - b.fips)
  .map((state, i) => {
    const [longitude, latitude] = geoCentroid(shapes.find((shape) => shape.id === state.fips)).map((angle) => angle.toFixed(4));
    return { ...state, locale: abbreviations[i], latitude, longitude, aliases: `${state.fips}|${state.name}|US-${abbreviations[i]}` };
  });

const table = (columns) => [columns, ...states.map((state) => columns.map((column) => state[column]))];
write("../../us-states/locales.csv", table(["locale", "name", "latitude", "longitude", "population"]));
write("../../../src/Input/Places/us-states.csv", table(["locale", "name", "latitude", "longitude", "aliases"]));
