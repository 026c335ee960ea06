\set timeout random(100, 1500)
SET LOCAL statement_timeout = :timeout \; SELECT cancelled_call();
