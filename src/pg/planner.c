/*
 * A high COST alone does not get `FROM depots, LATERAL orienteer_plan(...)` a parallel plan, for
 * two reasons. The planner charges a function in FROM only once, however many rows it is called
 * for; and it never scans a table of under 8 MB in parallel, however dear the work on each row.
 * This file mends both, only where one of our functions is called for each row of a table. It also
 * keeps a call out of the workers where it would go wrong there.
 */
#include "postgres.h"

#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "fmgr.h"
#include "nodes/nodeFuncs.h"
#include "nodes/supportnodes.h"
#include "optimizer/cost.h"
#include "optimizer/optimizer.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "utils/lsyscache.h"

#include "pg/hazards.h"
#include "pg/planner.h"

static set_rel_pathlist_hook_type next_hook;

/* At any level of the query. */
static bool refers_to_rows(Node *node, void *context)
{
    return node && (IsA(node, Var) || IsA(node, PlaceHolderVar) ||
                    expression_tree_walker(node, refers_to_rows, context));
}

/* Only orienteer_route starts with text: its queries are that argument and costs_sql. */
static bool forbids_parallel_plan(PlannerInfo *root, const FuncExpr *call)
{
    if (exprType(linitial(call->args)) != TEXTOID)
        return false;
    return !refers_to_rows((Node *)call->args, NULL) ||
           !query_is_parallel_safe(root, linitial(call->args)) ||
           !query_is_parallel_safe(root, list_nth(call->args, ROUTE_COSTS_SQL));
}

/* Also marks a function as ours, and makes the planner load this library before it makes paths. */
PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteering_support);
Datum orienteering_support(PG_FUNCTION_ARGS)
{
    const SupportRequestSimplify *request = (SupportRequestSimplify *)PG_GETARG_POINTER(0);
    if (IsA(request, SupportRequestSimplify) && request->root && request->root->glob &&
        request->root->glob->parallelModeOK && forbids_parallel_plan(request->root, request->fcall))
        request->root->glob->parallelModeOK = false;
    PG_RETURN_POINTER(NULL);
}

static bool is_solver_call(const Node *node)
{
    Oid support = IsA(node, FuncExpr) ? get_func_support(((FuncExpr *)node)->funcid) : InvalidOid;
    if (!OidIsValid(support))
        return false;
    FmgrInfo info;
    fmgr_info(support, &info);
    return info.fn_addr == orienteering_support;
}

/* The call, if this item of FROM is one of our functions. */
static const FuncExpr *solver_call_of(const RangeTblEntry *entry)
{
    if (entry->rtekind != RTE_FUNCTION)
        return NULL;
    const Node *call = linitial_node(RangeTblFunction, entry->functions)->funcexpr;
    return is_solver_call(call) ? (FuncExpr *)call : NULL;
}

static bool has_time_limit(const FuncExpr *call)
{
    ListCell *cell = NULL;
    foreach (cell, call->args)
        if (exprType(lfirst(cell)) == INTERVALOID)
            return !IsA(lfirst(cell), Const) || !((Const *)lfirst(cell))->constisnull;
    return false;
}

static bool follows_parallel_scan(const PlannerInfo *root, const RelOptInfo *rel)
{
    for (int source = -1; (source = bms_next_member(rel->lateral_relids, source)) >= 0;)
        if (root->simple_rel_array[source] && root->simple_rel_array[source]->partial_pathlist)
            return true;
    return false;
}

static void adjust_call(const PlannerInfo *root, RelOptInfo *rel, const FuncExpr *call)
{
    /* Each process would repeat the call, and on the clock each might get another path. */
    if (has_time_limit(call) && !follows_parallel_scan(root, rel))
        rel->consider_parallel = false;

    ListCell *cell = NULL;
    foreach (cell, rel->pathlist) {
        Path *path = lfirst(cell);
        path->parallel_safe &= rel->consider_parallel;
        /* A rescan of a function is charged its total cost less its startup cost. */
        if (!bms_is_empty(rel->lateral_relids))
            path->startup_cost = 0;
    }
}

typedef struct {
    PlannerInfo *root;
    int relid;
} Source;

static bool has_call_on(Node *node, void *context)
{
    const Source *source = context;
    if (!node)
        return false;
    if (is_solver_call(node))
        return bms_is_member(source->relid, pull_varnos(source->root, node));
    return expression_tree_walker(node, has_call_on, context);
}

static bool feeds_solver(PlannerInfo *root, const RelOptInfo *rel)
{
    for (int user = -1; (user = bms_next_member(rel->lateral_referencers, user)) >= 0;)
        if (solver_call_of(root->simple_rte_array[user]))
            return true;
    return has_call_on((Node *)root->processed_tlist, &(Source){root, (int)rel->relid});
}

/* Processes share a table by pages. Its own parallel_workers option, if set, has the last word. */
static void offer_parallel_scan(PlannerInfo *root, RelOptInfo *rel, const RangeTblEntry *entry)
{
    bool plain = entry->rtekind == RTE_RELATION && !entry->inh && !entry->tablesample &&
                 (entry->relkind == RELKIND_RELATION || entry->relkind == RELKIND_MATVIEW);
    if (!plain || !rel->consider_parallel || rel->partial_pathlist != NIL ||
        rel->rel_parallel_workers != -1 || !bms_is_empty(rel->lateral_relids) || IS_DUMMY_REL(rel))
        return;
    int workers = (int)Min((int64)rel->pages - 1, max_parallel_workers_per_gather);
    if (workers > 0 && feeds_solver(root, rel))
        add_partial_path(rel, create_seqscan_path(root, rel, NULL, workers));
}

static void adjust_paths(PlannerInfo *root, RelOptInfo *rel, Index index, RangeTblEntry *entry)
{
    const FuncExpr *call = solver_call_of(entry);
    if (call)
        adjust_call(root, rel, call);
    else
        offer_parallel_scan(root, rel, entry);
    if (next_hook)
        next_hook(root, rel, index, entry);
}

void planner_install_hook(void)
{
    next_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = adjust_paths;
}
