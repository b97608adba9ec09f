-- The history compares and restores values by their text, which must be the same in every session.
SET LOCAL extra_float_digits = 3;
SET LOCAL DateStyle = 'ISO';
SET LOCAL IntervalStyle = 'postgres';
SET LOCAL bytea_output = 'hex';

-- Each statement runs once, over many rows.
SET LOCAL jit = off;
SET LOCAL work_mem = '128MB';
SET LOCAL default_statistics_target = 10;
SET LOCAL random_page_cost = 1.5;
SET LOCAL cursor_tuple_fraction = 1;
SET LOCAL client_min_messages = warning;
