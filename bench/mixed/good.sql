\set depot random(1, :depots)
SELECT good_call(:depot);
