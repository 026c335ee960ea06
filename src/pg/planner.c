/*
 * A high COST alone does not get `FROM depots, LATERAL orienteer_plan(...)` a parallel plan, for
 * two reasons. The planner charges a function in FROM only once, however many rows it is called
 * for; and it never scans a table of under 8 MB in parallel, however dear the work on each row.
 * This hook mends both, only where one of our functions is called laterally.
 */
#include "postgres.h"

#include "catalog/pg_class.h"
#include "fmgr.h"
#include "optimizer/cost.h"
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"
#include "utils/lsyscache.h"

#include "pg/planner.h"

static set_rel_pathlist_hook_type next_hook;

/* Marks a function as ours, and makes the planner load this library before it chooses paths. */
PGDLLEXPORT PG_FUNCTION_INFO_V1(orienteering_support);
Datum orienteering_support(PG_FUNCTION_ARGS)
{
    (void)fcinfo;
    PG_RETURN_POINTER(NULL);
}

static bool calls_solver(const RangeTblEntry *entry)
{
    if (entry->rtekind != RTE_FUNCTION)
        return false;
    const Node *call = linitial_node(RangeTblFunction, entry->functions)->funcexpr;
    Oid support = IsA(call, FuncExpr) ? get_func_support(((FuncExpr *)call)->funcid) : InvalidOid;
    if (!OidIsValid(support))
        return false;
    FmgrInfo info;
    fmgr_info(support, &info);
    return info.fn_addr == orienteering_support;
}

/* A rescan of a function is charged its total cost less its startup cost. */
static void charge_every_call(RelOptInfo *rel)
{
    ListCell *cell = NULL;
    foreach (cell, rel->pathlist)
        ((Path *)lfirst(cell))->startup_cost = 0;
}

static bool feeds_solver(const PlannerInfo *root, const RelOptInfo *rel)
{
    for (int user = -1; (user = bms_next_member(rel->lateral_referencers, user)) >= 0;)
        if (calls_solver(root->simple_rte_array[user]))
            return true;
    return false;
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
    if (!bms_is_empty(rel->lateral_relids) && calls_solver(entry))
        charge_every_call(rel);
    offer_parallel_scan(root, rel, entry);
    if (next_hook)
        next_hook(root, rel, index, entry);
}

void planner_install_hook(void)
{
    next_hook = set_rel_pathlist_hook;
    set_rel_pathlist_hook = adjust_paths;
}
