CASE
  -- Plain SQL cannot raise an error, and our schema may be absent here. So a cast is made to fail.
  -- The sum is for a function that returns a set.
  WHEN sum(octet_length(answer)) OVER () > {{limit}} THEN concat('{{mark}} ', octet_length(answer))::int::text
  -- The server does not parse a large object, so its syntax is checked here.
  WHEN octet_length(answer) > {{large}} AND left(ltrim(left(answer, 1000), E' \t\r\n'), 1) IN ('{', '')
    THEN answer::json::text
  ELSE answer
END
