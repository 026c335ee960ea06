\set depot random(1, :depots)
\set mistake random(1, 6)
SELECT bad_call(:depot, :mistake);
