-- GEOS gives its reasons in English. Their letters pick the branch of a message.
UPDATE pg_temp.qgs_problems AS problem
SET note = {{note}}
FROM pg_temp.qgs_staged AS staged,
  LATERAL ST_IsValidDetail(staged._shape) AS detail,
  LATERAL lower(regexp_replace(detail.reason, '[^A-Za-z]', '', 'g')) AS reason_key
WHERE problem.kind = {{kind}} AND staged._line = problem.line AND NOT detail.valid
