-- Each placed row that has a neighbour in the file, with the nearest one.
SELECT staged._line AS line, nearest.note
FROM {{placedRows}} AS staged,
  LATERAL (
    SELECT {{note}} AS note
    FROM {{neighbours}} AS neighbour,
      LATERAL (SELECT ST_Distance(ST_Transform(neighbour.shape, 4326)::geography, staged._globe) AS metres) AS measured
    WHERE neighbour.shape && staged._reach AND {{isOther}} AND measured.metres <= {{metres}}
    ORDER BY measured.metres, neighbour.line
    LIMIT 1
  ) AS nearest
