/*
 * The text differs from row to row, as in format('... WHERE depot = %s', depot.id), so the planner
 * cannot look into it. We make one specimen of it, with a stand-in for each part that comes from a
 * row, and have the server parse and judge that. A stand-in is valid SQL only as a number or a
 * quoted value, so a specimen that parses names the same tables and functions as every real text.
 */
#include "postgres.h"

#include "access/transam.h"
#include "access/xact.h"
#include "catalog/pg_class.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/plancache.h"
#include "utils/resowner.h"

#include "pg/hazards.h"

static Const *stand_in(const Node *node)
{
    Oid type = getBaseType(exprType(node));
    char category = 0;
    bool preferred = false;
    get_type_category_preferred(type, &category, &preferred);

    Const *value = makeNullConst(type, -1, exprCollation(node));
    if (category == TYPCATEGORY_NUMERIC || category == TYPCATEGORY_STRING) {
        Oid input = InvalidOid, parameter = InvalidOid;
        getTypeInputInfo(type, &input, &parameter);
        value->constvalue =
            OidInputFunctionCall(input, category == TYPCATEGORY_STRING ? "{}" : "0", parameter, -1);
        value->constisnull = false;
    }
    return value;
}

/* A cast to text, or one of the server's own functions on text, such as format() and ||. */
static bool builds_text(const Node *node)
{
    if (exprType(node) != TEXTOID)
        return false;
    return IsA(node, CoerceViaIO) || IsA(node, RelabelType) ||
           (IsA(node, FuncExpr) && ((const FuncExpr *)node)->funcid < FirstNormalObjectId) ||
           (IsA(node, OpExpr) && ((const OpExpr *)node)->opno < FirstNormalObjectId);
}

static Node *replace_row_values(Node *node, void *context)
{
    if (IsA(node, List) || IsA(node, Const) || builds_text(node))
        return expression_tree_mutator(node, replace_row_values, context);
    return (Node *)stand_in(node);
}

static bool reads_table_of_leader(Node *node, void *context)
{
    if (!node)
        return false;
    if (IsA(node, Query))
        return query_tree_walker((Query *)node, reads_table_of_leader, context,
                                 QTW_EXAMINE_RTES_BEFORE);
    if (!IsA(node, RangeTblEntry))
        return expression_tree_walker(node, reads_table_of_leader, context);
    const RangeTblEntry *entry = (RangeTblEntry *)node;
    return entry->rtekind == RTE_RELATION &&
           (entry->relkind == RELKIND_FOREIGN_TABLE ||
            get_rel_persistence(entry->relid) == RELPERSISTENCE_TEMP);
}

static bool text_is_parallel_safe(const char *text)
{
    bool safe = true;
    ListCell *statement = NULL, *query = NULL;
    SPI_connect();
    foreach (statement, SPI_plan_get_plan_sources(SPI_prepare(text, 0, NULL)))
        foreach (query, ((CachedPlanSource *)lfirst(statement))->query_list)
            safe = safe && max_parallel_hazard(lfirst(query)) == PROPARALLEL_SAFE &&
                   !reads_table_of_leader(lfirst(query), NULL);
    SPI_finish();
    return safe;
}

static bool specimen_is_parallel_safe(PlannerInfo *root, Node *expression)
{
    const Node *specimen = estimate_expression_value(root, replace_row_values(expression, NULL));
    return IsA(specimen, Const) && !((const Const *)specimen)->constisnull &&
           text_is_parallel_safe(TextDatumGetCString(((const Const *)specimen)->constvalue));
}

bool query_is_parallel_safe(PlannerInfo *root, Node *expression)
{
    if (IsA(expression, Const) && ((Const *)expression)->constisnull)
        return true;
    if (IsInParallelMode())
        return false;

    MemoryContext memory = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    ErrorData *volatile error = NULL;
    volatile bool safe = false;
    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(memory);
    PG_TRY();
    {
        safe = specimen_is_parallel_safe(root, expression);
        ReleaseCurrentSubTransaction();
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(memory);
        error = CopyErrorData();
        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
    }
    PG_END_TRY();
    MemoryContextSwitchTo(memory);
    CurrentResourceOwner = owner;

    /* A cancel or a deadlock must get through. An error in a real text is raised when it runs. */
    int category = error ? ERRCODE_TO_CATEGORY(error->sqlerrcode) : 0;
    if (category == ERRCODE_OPERATOR_INTERVENTION || category == ERRCODE_TRANSACTION_ROLLBACK)
        ReThrowError(error);
    return safe;
}
