ALTER TABLE qgs_actions.jobs
  -- `message` as data, so that each reader gets it in their language.
  ADD wording json,
  -- The table that the job imports into. Jobs of one lane wait for each other.
  ADD lane text;
