import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { toClassicXml } from "../../generator/emitters/classic_xml.ts";
import { loadProfile } from "../../generator/readers/load_profile.ts";
import { parseProfile } from "../../generator/readers/parse_profile.ts";
import type { Profile } from "../../runtime/profile.ts";
import { corpusFiles, corpusTest, fixture, profileXml } from "../support.ts";

/** What a profile defines, less its lines and rules. TS.1 and MSH-9 are written under the standard's type names. */
function content({ name, version, messages, tables }: Profile) {
  const ignored = ["line", "file", "datatype", "rules"];
  const text = JSON.stringify(
    { name, version, messages, tables },
    (key, value) => ignored.includes(key) ? undefined : value,
  );
  return JSON.parse(text);
}

function assertReadsBack(profile: Profile) {
  assert.deepEqual(content(parseProfile(toClassicXml(profile))), content(profile));
}

Deno.test("a written profile reads back with its tables", async () => {
  assertReadsBack(await loadProfile(fixture("lab.xml"), { tables: [fixture("lab_tables.xml")] }));
});

Deno.test("markup, line breaks and outer spaces stay text", () => {
  const profile = parseProfile(profileXml(`<Segment Name="ZAA" Usage="O" Min="0" Max="*">
    <Field Name="&lt;a&gt; &amp; &quot;b&quot;" Usage="R" Min="1" Max="1" Datatype="ST" ConstantValue=" a&#9;b&#10; ">
      <ImpNote>one\n  two ]]&gt; &lt;/ImpNote></ImpNote><DataValues ExValue=" x "/></Field></Segment>`));
  assertReadsBack(profile);
});

Deno.test("minimum lengths and each of a leaf's tables are kept", () => {
  assertReadsBack(parseProfile(profileXml(`<Segment Name="ZAA" Usage="W" Min="0" Max="0">
    <Field Name="A" Usage="O" Min="2" Max="3" Datatype="CX" Table="1" MinLength="2" MaxLength="9" ConfLength="5">
      <Component Name="B" Usage="R" Datatype="HD" Table="2"><SubComponent Name="C" Usage="R" Datatype="IS" Table="3"/>
      </Component><Component Name="D" Usage="R" Datatype="IS" Table="4"/></Field></Segment>`)));
});

Deno.test("a character that XML cannot hold is refused", () => {
  assert.throws(() => toClassicXml({ ...parseProfile(profileXml("")), name: "a\x07" }), /U\+0007/);
});

corpusTest("every classic profile of the corpus reads back", async () => {
  for (const file of [...corpusFiles("classic"), ...corpusFiles("workbench-2002")]) {
    const profile = await loadProfile(file);
    // A diff of two such profiles would take minutes.
    assert.ok(isDeepStrictEqual(content(parseProfile(toClassicXml(profile))), content(profile)), file);
  }
});
