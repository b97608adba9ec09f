-- $1 lists the keys that each ambiguous cell may mean. A row is settled when its filter leaves one of them, or one
-- that the cell spells exactly.
WITH offered AS (
  SELECT staged._line AS line,
    array_agg(DISTINCT candidate.key) AS keys,
    array_agg(DISTINCT candidate.key) FILTER (WHERE candidate.is_exact) AS exact_keys
  FROM pg_temp.qgs_problems AS problem
  JOIN pg_temp.qgs_staged AS staged ON staged._line = problem.line
  JOIN json_to_recordset($1::json) AS candidate (cell text, key text, is_exact boolean) ON candidate.cell = {{cell}}
  CROSS JOIN {{formRow}}
  JOIN {{choices}} ON {{choiceKey}} = candidate.key
  WHERE {{isInDoubt}} AND {{isJudged}} AND {{filter}}
  GROUP BY staged._line
),
settled AS (
  UPDATE pg_temp.qgs_staged AS staged
  SET {{place}} = (coalesce(exact_keys, keys))[1], _unreadable = array_remove(_unreadable, {{slotId}}::int2)
  FROM offered
  WHERE staged._line = offered.line AND cardinality(coalesce(exact_keys, keys)) = 1
  RETURNING staged._line AS line
)
DELETE FROM pg_temp.qgs_problems AS problem USING settled WHERE problem.line = settled.line AND {{isInDoubt}}
