#include "postgres.h"

#include "miscadmin.h"

#include "pg/input/matrix.h"
#include "pg/input/matrix_notices.h"
#include "pg/input/values.h"

enum {
    COST_START_VID,
    COST_END_VID,
    COST_AGG_COST,
    COST_PATH_SEQ,
    COST_NODE,
    COST_EDGE,
    COST_COST,
    COST_COLUMNS
};

typedef struct {
    int64 *vids; /* rising */
    int count;
    double *costs;
    bool *listed;
    bool has_paths_in_disguise;
} Matrix;

/* The position of the last vid that is not above this one, or 0. */
static int search_vids(const Matrix *matrix, int64 vid)
{
    int low = 0;
    for (int span = matrix->count; span > 1; span -= span / 2)
        low += matrix->vids[low + span / 2] <= vid ? span / 2 : 0;
    return low;
}

/* The limit on vertices keeps insertion cheap, and is met before any more are looked at. */
static void add_vertex(Matrix *matrix, int64 vid)
{
    int position = search_vids(matrix, vid);
    if (matrix->count > 0 && matrix->vids[position] == vid)
        return;
    if (matrix->count == MAX_MATRIX_VERTICES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the stops lie on more than the limit of %d matrix vertices",
                       MAX_MATRIX_VERTICES));
    position += matrix->count > 0 && matrix->vids[position] < vid;
    memmove(matrix->vids + position + 1, matrix->vids + position,
            (matrix->count++ - position) * sizeof(int64));
    matrix->vids[position] = vid;
}

static bool has_number(const UserQuery *query, int column)
{
    return !query_is_null(query, column) && type_is_number(query->columns[column].type);
}

/* As from pgr_dijkstra, which has a row for each vertex of each path, with the cost so far. */
static bool is_step_of_path(const UserQuery *query)
{
    return has_number(query, COST_PATH_SEQ) ||
           (has_number(query, COST_NODE) && has_number(query, COST_EDGE));
}

/* pgRouting ends a path with an edge of -1, or -2 after via points, and no cost. */
static bool is_before_the_end(const UserQuery *query, int64 end_vid)
{
    if (!has_number(query, COST_EDGE))
        return has_number(query, COST_NODE) && query_integer(query, COST_NODE) != end_vid;
    double edge = query_number(query, COST_EDGE);
    return (edge != -1 && edge != -2) ||
           (has_number(query, COST_COST) && query_number(query, COST_COST) > 0);
}

static void take_cost(const UserQuery *query, void *context)
{
    Matrix *matrix = context;
    int64 start_vid = query_integer(query, COST_START_VID);
    int64 end_vid = query_integer(query, COST_END_VID);
    double cost =
        query_is_null(query, COST_AGG_COST) ? INFINITY : query_number(query, COST_AGG_COST);
    if (!(cost >= 0))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("agg_cost from vertex %lld to vertex %lld must be 0 or more, not %s",
                       (long long)start_vid, (long long)end_vid, number_text(cost)),
                errhint("Where there is no leg, leave the row out of costs_sql."));

    int from = search_vids(matrix, start_vid), to = search_vids(matrix, end_vid);
    bool from_stop = matrix->vids[from] == start_vid, to_stop = matrix->vids[to] == end_vid;
    matrix->listed[from] |= from_stop;
    matrix->listed[to] |= to_stop;
    if (!from_stop || !to_stop || from == to)
        return;

    double *entry = matrix->costs + (size_t)from * matrix->count + to;
    if (!is_step_of_path(query))
        matrix->has_paths_in_disguise |= *entry == 0 && cost > 0 && isfinite(cost);
    else if (is_before_the_end(query, end_vid))
        return;
    else if (!has_number(query, COST_EDGE) && isfinite(*entry))
        *entry = cost = Max(cost, *entry);
    *entry = Min(*entry, fabs(cost));
}

void matrix_read(Call *call, const char *sql, const Stop *const *stop_of)
{
    Problem *problem = &call->problem;
    Matrix matrix = {.vids = CALL_NEW(call, int64, Min(problem->node_count, MAX_MATRIX_VERTICES))};
    for (int node = 0; node < problem->node_count; node++) {
        add_vertex(&matrix, stop_of[node]->vid);
        CHECK_FOR_INTERRUPTS();
    }
    problem->vertex = CALL_NEW(call, int, problem->node_count);
    for (int node = 0; node < problem->node_count; node++) {
        problem->vertex[node] = search_vids(&matrix, stop_of[node]->vid);
        CHECK_FOR_INTERRUPTS();
    }

    matrix.listed = CALL_NEW(call, bool, matrix.count);
    matrix.costs = call_alloc(call, matrix.count, matrix.count * sizeof(double));
    for (int from = 0; from < matrix.count; from++) {
        for (int to = 0; to < matrix.count; to++)
            matrix.costs[(size_t)from * matrix.count + to] = from == to ? 0 : INFINITY;
        CHECK_FOR_INTERRUPTS();
    }

    Column columns[COST_COLUMNS] = {
        [COST_START_VID] = {.name = "start_vid", .holds = COLUMN_INTEGER, .needed = true},
        [COST_END_VID] = {.name = "end_vid", .holds = COLUMN_INTEGER, .needed = true},
        [COST_AGG_COST] = {.name = "agg_cost", .holds = COLUMN_DURATION, .needed = true},
        [COST_PATH_SEQ] = {.name = "path_seq", .holds = COLUMN_CLUE},
        [COST_NODE] = {.name = "node", .holds = COLUMN_CLUE},
        [COST_EDGE] = {.name = "edge", .holds = COLUMN_CLUE},
        [COST_COST] = {.name = "cost", .holds = COLUMN_CLUE}};
    UserQuery query = {.name = "costs_sql",
                       .columns = columns,
                       .column_count = COST_COLUMNS,
                       .take_row = take_cost,
                       .context = &matrix};
    query_run(call, &query, sql);

    problem->space = SPACE_MATRIX;
    problem->vertex_count = matrix.count;
    problem->matrix = matrix.costs;
    matrix_notices(call, stop_of, matrix.listed);
    if (matrix.has_paths_in_disguise && notice_is_due(NOTICE_PATHS_AS_MATRIX))
        ereport(NOTICE,
                errmsg("costs_sql repeats a pair of vertices whose first agg_cost is 0, and the "
                       "cheapest row counts"),
                errhint("If the rows are steps of paths, as from pgr_dijkstra, select their column "
                        "\"path_seq\" too."));
}
