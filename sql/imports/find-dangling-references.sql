SELECT line
FROM pg_temp.qgs_references AS referring
WHERE is_valid AND needed_key IS NOT NULL
  AND NOT EXISTS (SELECT FROM pg_temp.qgs_references AS referred WHERE referred.key = referring.needed_key)
