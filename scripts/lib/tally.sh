# shellcheck shell=bash
# Runs parts of a test run and counts their results.

passed=0 failed=0 skipped=0 failed_parts=()

# run_part NAME COMMAND...
# Counts the command's "ok" and "not ok" lines, or with none of them, its exit status. The whole
# output goes to build/log/NAME.log, and all but the passes to the terminal.
run_part() {
    local log=build/log/$1.log started=$SECONDS status=0 passes failures skips
    mkdir -p build/log
    echo "== $1"
    "${@:2}" 2>&1 | tee "$log" | sed -E '/^ *(ok [0-9]|ok$|1\.\.[0-9])/d' || status=$?
    passes=$(grep -cE '^ok [0-9]|\.\.\. ok ' "$log" || true)
    failures=$(grep -cE '^not ok|\.\.\. FAILED' "$log" || true)
    skips=$(grep -cE '\.\. skipped: ' "$log" || true)
    if ((status != 0 && failures == 0)); then failures=1; fi
    if ((passes + failures == 0)); then passes=1; fi
    if ((failures)); then failed_parts+=("$1"); fi
    passed=$((passed + passes)) failed=$((failed + failures)) skipped=$((skipped + skips))
    echo "== $1 took $((SECONDS - started)) s"
}

print_tally() {
    if ((failed)); then echo "Failures in: ${failed_parts[*]}"; fi
    if ((skipped)); then echo "Tests that were skipped, for the reasons above: $skipped"; fi
    echo "$passed passed, $failed failed"
    ((failed == 0))
}
