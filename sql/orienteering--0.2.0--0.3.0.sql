\echo Use "ALTER EXTENSION orienteering UPDATE" to load this file. \quit

-- A fresh install runs the scripts of all releases in turn, so each declaration stands once.
