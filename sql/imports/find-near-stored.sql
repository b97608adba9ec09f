-- Each placed row that has a stored neighbour, with the nearest one.
SELECT staged._line AS line, nearest.note
FROM {{placedRows}} AS staged,
  LATERAL (
    SELECT {{note}} AS note
    FROM {{neighbours}} AS stored,
      LATERAL (SELECT ST_Distance(ST_Transform({{shape}}, 4326)::geography, staged._globe) AS metres) AS measured
    WHERE {{isInReach}} AND {{isOther}} AND measured.metres <= {{metres}}
    ORDER BY measured.metres
    LIMIT 1
  ) AS nearest
