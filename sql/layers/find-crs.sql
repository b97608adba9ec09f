-- The SRID of a CRS, by its authority and code ($1, such as ESRI:102110), else by its PROJ text ($2).
SELECT srid
FROM spatial_ref_sys,
  LATERAL (SELECT upper(auth_name || ':' || auth_srid) = upper($1) AS has_code) AS by_code
WHERE has_code
  OR ($2 <> '' AND btrim(replace(proj4text, ' +type=crs', '')) = btrim(replace($2, ' +type=crs', '')))
ORDER BY has_code DESC NULLS LAST, srid
LIMIT 1
