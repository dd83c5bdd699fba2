// Writes the built-in map outlines: US states from us-atlas, and the other countries from world-atlas.
// Run with: npm install && node outlines.js
//
// A line of the file is one ring: longitude and latitude in hundredths of a degree, then the steps to each next point.
// Rings are spherical, so one that crosses the date line is not cut there.
import { readFileSync, writeFileSync } from "node:fs";
import { feature } from "topojson-client";
import { filter, filterWeight, presimplify, simplify, sphericalRingArea, sphericalTriangleArea } from "topojson-simplify";

const squareKm = 1 / 6371 ** 2;
const unitedStates = ["840", "630", "850", "316", "580", "016"];
const antarctica = "010";

function rings(file, object, { detailKm2, islandKm2, without = [] }) {
  let topology = JSON.parse(readFileSync(new URL(`node_modules/${file}`, import.meta.url)));
  topology = filter(topology, filterWeight(topology, islandKm2 * squareKm, sphericalRingArea));
  topology = simplify(presimplify(topology, sphericalTriangleArea), detailKm2 * squareKm);
  return feature(topology, topology.objects[object])
    .features.filter(({ id, geometry }) => geometry && !without.includes(id))
    .flatMap(({ geometry }) => (geometry.type === "Polygon" ? geometry.coordinates : geometry.coordinates.flat()))
    .filter((ring) => ring.length > 3);
}

function line(ring) {
  const points = ring.map((point) => point.map((degrees) => Math.round(degrees * 100)));
  return points.flatMap(([x, y], index) => (index ? [x - points[index - 1][0], y - points[index - 1][1]] : [x, y])).join(" ");
}

function write(name, all) {
  writeFileSync(new URL(`../../src/Reports/Maps/${name}.rings`, import.meta.url), all.map(line).join("\n") + "\n");
}

write("us-states", rings("us-atlas/states-10m.json", "states", { detailKm2: 8, islandKm2: 40 }));
write("countries", rings("world-atlas/countries-50m.json", "countries", { detailKm2: 100, islandKm2: 200, without: [...unitedStates, antarctica] }));
