-- After a large import, ANALYZE would count the items of these arrays for seconds. No query searches them by value.
ALTER TABLE qgs_actions.import_rows
  ALTER keys SET STATISTICS 0, ALTER fingerprints SET STATISTICS 0, ALTER previous SET STATISTICS 0;
