-- What the trees' QGIS form needs. It is apart from the town, so that a data folder of an earlier release gains it too.
CREATE TABLE demo.species (id serial PRIMARY KEY, name text NOT NULL UNIQUE, latin_name text NOT NULL UNIQUE);
INSERT INTO demo.species (name, latin_name)
VALUES ('Small-leaved lime', 'Tilia cordata'), ('London plane', 'Platanus hispanica'), ('Holm oak', 'Quercus ilex'),
  ('Field maple', 'Acer campestre'), ('Red oak', 'Quercus rubra'), ('Norway maple', 'Acer platanoides'),
  ('Maidenhair tree', 'Ginkgo biloba'), ('Common ash', 'Fraxinus excelsior'), ('Stone pine', 'Pinus pinea'),
  ('Judas tree', 'Cercis siliquastrum');

ALTER TABLE demo.trees ADD species_id integer REFERENCES demo.species, ADD health text, ADD recorded date;

-- Imported trees are left as they are, so that their imports can still be undone.
UPDATE demo.trees
SET species_id = (SELECT min(id) FROM demo.species WHERE starts_with(latin_name, genus)),
  health = CASE WHEN id % 11 = 0 THEN 'D' WHEN id % 4 = 0 THEN 'F' ELSE 'G' END,
  recorded = date '2024-03-01' + id % 20
WHERE import_metadata IS NULL;
