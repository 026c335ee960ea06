include flags.mk

EXTENSION = orienteering
MODULE_big = orienteering
DATA = $(wildcard sql/orienteering--*.sql) src/osm2pgsql/orienteering.lua

SOURCES = $(sort $(wildcard src/*/*.c src/*/*/*.c))
OBJS = $(SOURCES:src/%.c=build/extension/%.o)

# Before version 16, PostgreSQL does not mark the symbols that a module must export.
# Assertions abort, so only the C tests have them.
PG_CPPFLAGS = -Isrc -DNDEBUG -DPGDLLEXPORT='__attribute__((visibility("default")))'
PG_CFLAGS = $(SOLVER_CFLAGS) -Wno-declaration-after-statement
SHLIB_LINK = $(SOLVER_LIBS)

REGRESS = $(sort $(basename $(notdir $(filter-out $(DATA),$(wildcard sql/*.sql)))))
REGRESS_OPTS = --encoding=UTF8 --load-extension=postgis --load-extension=orienteering

EXTRA_CLEAN = build

# The JIT has nothing to gain from inlining a solver into a query.
override with_llvm = no

PG_CONFIG ?= pg_config
PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

build/extension/%.o: src/%.c flags.mk
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(CPPFLAGS) -MMD -MP -c -o $@ $<

# The server's headers are not written for -Wextra.
build/extension/%.o: override CPPFLAGS += -isystem $(includedir_server)

-include $(OBJS:.o=.d)

# The TAP tests start servers of their own, with the installed extension.
.PHONY: installcheck-tap
installcheck-tap:
	PG_CONFIG='$(PG_CONFIG)' scripts/tap $(PROVE_TESTS)

# The archive for PGXN, from the last commit.
RELEASE = $(EXTENSION)-$(shell sed -n "s/^default_version *= *'\(.*\)'/\1/p" $(EXTENSION).control)
.PHONY: dist
dist:
	@mkdir -p build
	git archive --format=zip --prefix=$(RELEASE)/ --output=build/$(RELEASE).zip HEAD
