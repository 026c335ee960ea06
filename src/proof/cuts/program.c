/*
 * The program's columns are the edges and then the active nodes. Its rows are the budget or quota,
 * the degree equations of the ports, and then the cuts.
 */
#include "proof/cuts/program.h"

#include <assert.h>

#include "base/array.h"

/* On a larger program each pivot takes milliseconds, and nothing would come of it. */
#define MAX_ENTRIES 2000000

typedef struct {
    Relaxation *relaxation;
    const CompleteGraph *graph;
    Incidence incidence;
    Lp lp;
    int *column; /* of each active node */
    int entry_count, column_room, value_room;
    int *slot;   /* where each column last had an entry */
    int *inside; /* the last row, plus 1, whose set held each node */
} Writer;

static int row_begin(const Writer *writer)
{
    return writer->lp.row_count > 0 ? writer->lp.rows[writer->lp.row_count - 1].end : 0;
}

static void add_entry(Writer *writer, int column, double value)
{
    Lp *lp = &writer->lp;
    int slot = writer->slot[column];
    assert(lp->entry_columns && lp->entry_values);
    if (slot >= row_begin(writer) && slot < writer->entry_count &&
        lp->entry_columns[slot] == column) {
        lp->entry_values[slot] += value;
        return;
    }
    writer->slot[column] = writer->entry_count;
    lp->entry_columns[writer->entry_count] = column;
    lp->entry_values[writer->entry_count++] = value;
}

/* Leaves room for one more full row. */
static void make_room(Writer *writer)
{
    Lp *lp = &writer->lp;
    Host *host = writer->graph->host;
    ARRAY_RESERVE(host, lp->entry_columns, writer->column_room,
                  writer->entry_count + 2 * lp->column_count);
    ARRAY_RESERVE(host, lp->entry_values, writer->value_room,
                  writer->entry_count + 2 * lp->column_count);
}

static void end_row(Writer *writer, double rhs, bool equal, BasisStatus status)
{
    writer->lp.rows[writer->lp.row_count++] =
        (LpRow){.rhs = rhs, .equal = equal, .end = writer->entry_count, .status = status};
    make_room(writer);
}

static void add_column(Lp *lp, const Variable *variable, double cost)
{
    lp->columns[lp->column_count++] = (LpColumn){.lower = variable->lower,
                                                 .upper = variable->upper,
                                                 .cost = cost,
                                                 .status = variable->status,
                                                 .weight = variable->weight};
}

static void write_columns(Writer *writer)
{
    const Relaxation *relaxation = writer->relaxation;
    const CompleteGraph *graph = writer->graph;
    bool for_prize = graph->problem.goal == GOAL_PRIZE;
    for (int i = 0; i < relaxation->edge_count; i++) {
        const Edge *edge = &relaxation->edges[i];
        add_column(&writer->lp, &edge->x, -edge->cost * (for_prize ? relaxation->perturbation : 1));
    }
    for (int node = 0; node < graph->count; node++) {
        if (!relaxation->vertices[node].active)
            continue;
        writer->column[node] = writer->lp.column_count;
        double prize = graph->problem.prize[node] * graph->prize_scale;
        double service = problem_service(&graph->problem, node) * graph->cost_scale;
        add_column(&writer->lp, &relaxation->vertices[node].y,
                   for_prize ? prize - relaxation->perturbation * service : 0);
    }
}

static void add_node_entry(Writer *writer, int node, double value)
{
    if (writer->relaxation->vertices[node].active && value != 0)
        add_entry(writer, writer->column[node], value);
}

static void write_resource(Writer *writer)
{
    const Relaxation *relaxation = writer->relaxation;
    const CompleteGraph *graph = writer->graph;
    const Problem *problem = &graph->problem;
    bool for_prize = problem->goal == GOAL_PRIZE;
    for (int i = 0; for_prize && i < relaxation->edge_count; i++)
        add_entry(writer, i, -relaxation->edges[i].cost);
    for (int node = 0; node < graph->count; node++)
        add_node_entry(writer, node,
                       for_prize ? -problem_service(problem, node) * graph->cost_scale
                                 : problem->prize[node] * graph->prize_scale);
    end_row(writer,
            for_prize ? -graph->limit * graph->cost_scale : problem->quota * graph->prize_scale,
            false, relaxation->resource_status);
}

static void write_port(Writer *writer, int node, int port)
{
    const Incidence *incidence = &writer->incidence;
    for (int k = incidence->first[node]; k < incidence->first[node + 1]; k++) {
        const Edge *edge = &writer->relaxation->edges[incidence->edges[k]];
        if (port == (edge->from == node ? OUT : writer->graph->in_port))
            add_entry(writer, incidence->edges[k], -1);
    }
    add_node_entry(writer, node, complete_graph_degree(writer->graph, node, port));
    end_row(writer, 0, true, writer->relaxation->vertices[node].port_status[port]);
}

static void write_cut(Writer *writer, const Row *row)
{
    const Relaxation *relaxation = writer->relaxation;
    const Incidence *incidence = &writer->incidence;
    const Cut *cut = row->cut;
    int stamp = writer->lp.row_count + 1;
    uint64_t visits = 0;
    for (int i = 0; i < cut->size; i++)
        writer->inside[cut->nodes[i]] = stamp;

    for (int i = 0; i < cut->size; i++) {
        int node = cut->nodes[i];
        bool substituted = cut_substitutes(cut, writer->graph, node);
        if (substituted)
            add_node_entry(writer, node, node < writer->graph->terminals ? 0.5 : 1);
        for (int k = incidence->first[node]; k < incidence->first[node + 1]; k++, visits++) {
            int edge = incidence->edges[k];
            bool within = writer->inside[edge_other(&relaxation->edges[edge], node)] == stamp;
            if (within == substituted)
                add_entry(writer, edge, within ? -0.5 : 0.5);
        }
    }
    for (int i = 0; i < cut->witness_count; i++)
        add_node_entry(writer, cut->witnesses[i], -cut->weight);
    for (int i = 0; i < cut->tooth_count; i++) {
        int edge = incidence_find(incidence, relaxation, cut->teeth[2 * i], cut->teeth[2 * i + 1]);
        if (edge >= 0)
            add_entry(writer, edge, -1);
    }
    end_row(writer, cut->rhs, false, row->status);
    writer->lp.rows[writer->lp.row_count - 1].weight = row->weight;
    host_work(writer->graph->host, 3 * (visits + (uint64_t)cut->size));
}

static uint8_t next_idle(uint8_t idle, bool used)
{
    return used ? 0 : idle + (idle < UINT8_MAX);
}

/* A decided variable must never look fractional, or a branch on it would undo the decision. */
static void read_variable(Variable *variable, const LpColumn *column)
{
    variable->value = (float)fmin(fmax(column->value, column->lower), column->upper);
    variable->status = column->status;
    variable->weight = column->weight;
    variable->idle = next_idle(variable->idle, column->status != AT_LOWER);
}

/* The program leaves out of its objective what perturbation would gain from the whole budget. */
static double constant_gain(const Relaxation *relaxation)
{
    return relaxation->perturbation * (relaxation->graph->limit * relaxation->graph->cost_scale);
}

static void read_back(const Writer *writer)
{
    Relaxation *relaxation = writer->relaxation;
    const LpRow *row = writer->lp.rows;
    relaxation->objective = writer->lp.objective + constant_gain(relaxation);
    relaxation->resource_status = row->status;
    relaxation->resource_multiplier = row++->multiplier + relaxation->perturbation;
    for (int i = 0; i < relaxation->edge_count; i++)
        read_variable(&relaxation->edges[i].x, &writer->lp.columns[i]);
    for (int node = 0; node < writer->graph->count; node++) {
        Vertex *vertex = &relaxation->vertices[node];
        if (!vertex->active)
            continue;
        read_variable(&vertex->y, &writer->lp.columns[writer->column[node]]);
        for (int port = OUT; port <= writer->graph->in_port; port++, row++) {
            vertex->port_status[port] = row->status;
            vertex->port_multiplier[port] = row->multiplier;
        }
    }
    for (Row *cut = relaxation->rows; row < writer->lp.rows + writer->lp.row_count; cut++, row++) {
        cut->status = row->status;
        cut->weight = row->weight;
        cut->multiplier = row->multiplier;
        cut->idle = next_idle(cut->idle, row->status != BASIC);
    }
}

LpOutcome program_solve(Relaxation *relaxation, LpLimits limits)
{
    const CompleteGraph *graph = relaxation->graph;
    Host *host = graph->host;
    HostMark mark = host_mark(host);
    int most_columns = relaxation->edge_count + graph->count;
    int most_rows = 1 + (graph->in_port + 1) * graph->count + relaxation->row_count;
    Writer writer = {.relaxation = relaxation,
                     .graph = graph,
                     .incidence = incidence_new(relaxation, 0),
                     .lp = {.columns = HOST_NEW(host, LpColumn, most_columns),
                            .rows = HOST_NEW(host, LpRow, most_rows)},
                     .column = HOST_NEW(host, int, graph->count),
                     .slot = HOST_NEW(host, int, most_columns),
                     .inside = HOST_NEW(host, int, graph->count)};
    write_columns(&writer);
    make_room(&writer);
    write_resource(&writer);
    for (int node = 0; node < graph->count; node++)
        for (int port = OUT; relaxation->vertices[node].active && port <= graph->in_port; port++)
            write_port(&writer, node, port);
    for (int i = 0; i < relaxation->row_count && writer.entry_count <= MAX_ENTRIES; i++)
        write_cut(&writer, &relaxation->rows[i]);

    LpOutcome outcome = LP_FAILED;
    limits.cutoff -= constant_gain(relaxation);
    if (writer.entry_count <= MAX_ENTRIES)
        outcome = simplex_solve(host, &writer.lp, limits);
    if (outcome != LP_FAILED)
        read_back(&writer);
    host_release(host, mark);
    return outcome;
}
