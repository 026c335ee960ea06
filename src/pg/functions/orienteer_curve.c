/* orienteer_curve: a row for each of several budgets. */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/memutils.h"

#include "pg/input/options.h"
#include "pg/input/place_notices.h"
#include "pg/prize_path.h"
#include "pg/results.h"
#include "solve/curve.h"

enum {
    ARG_POINTS,
    ARG_ROOT,
    ARG_BUDGETS,
    ARG_DELTA,
    ARG_FINISH,
    ARG_PRIZES,
    ARG_TIME_LIMIT
};

typedef struct {
    Call *call;
    double *budgets; /* rising */
    int count;
    Answer *answers;
} CurveCall;

static int compare_budgets(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void read_budgets(CurveCall *curve)
{
    FunctionCallInfo fcinfo = curve->call->fcinfo;
    ArrayType *array = PG_GETARG_ARRAYTYPE_P(ARG_BUDGETS);
    arrays_check_shape(array, "budgets", 1, MAX_BUDGETS);
    Datum *values = NULL;
    bool *nulls = NULL;
    int count = 0;
    deconstruct_array(array, FLOAT8OID, sizeof(float8), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE, &values,
                      &nulls, &count);

    curve->budgets = CALL_NEW(curve->call, double, count);
    for (int i = 0; i < count; i++) {
        Label label = {"budgets", LABEL_ELEMENT, (int64)ARR_LBOUND(array)[0] + i, NULL};
        if (!nulls[i])
            curve->budgets[curve->count++] = checked_limit(DatumGetFloat8(values[i]), label);
    }
    qsort(curve->budgets, curve->count, sizeof(double), compare_budgets);
}

static void solve_all(void *argument)
{
    CurveCall *curve = argument;
    Call *call = curve->call;
    curve_solve(&call->host, &call->problem, &call->options, call->deadline, curve->budgets,
                curve->count, curve->answers);
}

static void add_row(Call *call, const ArrayInput *input, double budget, const Answer *answer)
{
    HostMark mark = host_mark(&call->host);
    call->problem.vehicles->budget = budget;
    call->answer = *answer;
    PathValues path = {0};
    if (answer->solution.count > 0)
        path = path_values(call, input, answer->solution, answer->length);
    Datum values[1 + OUT_COUNT] = {Float8GetDatum(budget)};
    bool nulls[1 + OUT_COUNT] = {false};
    prize_path_columns(answer, path, values + 1, nulls + 1);
    result_add_row(call->fcinfo, values, nulls);
    host_release(&call->host, mark);
}

static Datum return_rows(Call *call)
{
    TupleDesc columns = result_begin_rows(call->fcinfo);
    CurveCall curve = {.call = call};
    read_budgets(&curve);
    call->problem.goal = GOAL_PRIZE;
    ArrayInput input = arrays_read(call, TupleDescAttr(columns, 1 + OUT_PATH)->atttypid,
                                   (ArrayPositions){.finish = ARG_FINISH, .prizes = ARG_PRIZES});
    curve.answers = CALL_NEW(call, Answer, curve.count);
    call_guard(call, solve_all, &curve);

    MemoryContext garbage =
        AllocSetContextCreate(CurrentMemoryContext, "orienteering row", ALLOCSET_DEFAULT_SIZES);
    MemoryContext caller = MemoryContextSwitchTo(garbage);
    for (int row = 0; row < curve.count; row++) {
        add_row(call, &input, curve.budgets[row], &curve.answers[row]);
        MemoryContextReset(garbage);
    }
    MemoryContextSwitchTo(caller);
    MemoryContextDelete(garbage);

    /* The call now holds the largest budget. That a smaller one buys nothing is no surprise. */
    place_notices(call, &input.format);
    return 0;
}

PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteer_curve);
Datum orienteer_curve(PG_FUNCTION_ARGS)
{
    if (PG_ARGISNULL(ARG_POINTS) || PG_ARGISNULL(ARG_ROOT) || PG_ARGISNULL(ARG_BUDGETS)) {
        result_begin_rows(fcinfo);
        return 0;
    }
    return call_run(fcinfo, (OptionPositions){ARG_DELTA, ARG_TIME_LIMIT}, return_rows);
}
