# The solver's tests, built without PostgreSQL into ../build.
#
#   make -C test                 build and run every test, with assertions, under ASan and UBSan
#   make -C test run-NAME        the same for test/NAME.c alone, as in run-base/host
#   make -C test NAME            only build ../build/sanitize/NAME
#   make -C test MODE=plain ...  without assertions and sanitizers, for a profiler, into ../build/plain
#   make -C test fuzz-NAME       run test/fuzz/NAME.c under libFuzzer; see FUZZ_OPTIONS

include ../flags.mk

MODE = sanitize
BUILD = ../build/$(MODE)

SANITIZE = -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
# Line numbers are enough for a report, and halve the time to compile. CFLAGS=-g adds the rest.
FLAGS_sanitize = -O1 -g1 $(SANITIZE)
FLAGS_plain = -O2 -g -DNDEBUG
FLAGS_fuzz = -O1 -g1 $(SANITIZE) -fsanitize=fuzzer-no-link
FLAGS = $(SOLVER_CFLAGS) -pipe -fno-omit-frame-pointer $(FLAGS_$(MODE)) $(CFLAGS)

FUZZ_CC = clang
FUZZ_OPTIONS = -seed=1 -max_total_time=10 -timeout=20 -verbosity=0 -print_funcs=0 -print_final_stats=1

# A file of src/pg that does without the server's headers, as the EWKB reader does, is tested too.
SERVER_SOURCES := $(shell grep -l '"postgres.h"' /dev/null $(wildcard ../src/pg/*.c ../src/pg/*/*.c))
SOURCES = $(filter-out $(SERVER_SOURCES),$(wildcard ../src/*/*.c ../src/*/*/*.c))
OBJECTS = $(SOURCES:../%.c=$(BUILD)/%.o) $(patsubst %.c,$(BUILD)/test/%.o,$(wildcard support/*.c))
LIBRARY = $(BUILD)/libsolver.a

TESTS = $(basename $(filter-out support/% fuzz/%,$(wildcard */*.c */*/*.c)))
FUZZERS = $(basename $(notdir $(wildcard fuzz/*.c)))

.PHONY: check programs fuzz fuzzers $(TESTS)
.SECONDARY:

check: programs
	prove --timer $(PROVE_FLAGS) --exec '' $(TESTS:%=$(BUILD)/%)

programs: $(TESTS)

$(TESTS): %: $(BUILD)/%

$(TESTS:%=run-%): run-%: $(BUILD)/%
	$<

fuzz: $(FUZZERS:%=fuzz-%)

fuzzers:
	$(MAKE) MODE=fuzz CC=$(FUZZ_CC) $(FUZZERS:%=../build/fuzz/%-fuzzer)

# An input that fails is left in ../build/fuzz.
fuzz-%: fuzzers
	cd ../build/fuzz && ./$*-fuzzer $(FUZZ_OPTIONS)

$(BUILD)/%.o: ../%.c ../flags.mk
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -I../src -I. -MMD -MP -c -o $@ $<

$(LIBRARY): $(OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

$(TESTS:%=$(BUILD)/%): $(BUILD)/%: $(BUILD)/test/%.o $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) $(FLAGS) -o $@ $^ $(SOLVER_LIBS)

$(BUILD)/%-fuzzer: $(BUILD)/test/fuzz/%.o $(LIBRARY)
	$(CC) $(FLAGS) -fsanitize=fuzzer -o $@ $^ $(SOLVER_LIBS)

-include $(OBJECTS:.o=.d) $(TESTS:%=$(BUILD)/test/%.d) $(FUZZERS:%=$(BUILD)/test/fuzz/%.d)
