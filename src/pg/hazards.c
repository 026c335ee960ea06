/*
 * The text differs from row to row, as in format('... WHERE depot = %s', depot.id), so the planner
 * cannot parse it. But its literal parts hold the names of its tables and functions. It counts as
 * safe if it has such parts, and no word in them names anything but an ordinary table or a parallel
 * safe function. A false alarm only costs the parallel plan. A name that comes from a row goes
 * unseen, and the server then refuses with an error whatever a worker cannot do.
 */
#include "postgres.h"

#include <ctype.h>

#include "access/htup_details.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "pg/hazards.h"

/* In any schema, with any arguments. */
static bool names_unsafe_function(const char *name)
{
    CatCList *functions = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
    bool unsafe = false;
    for (int i = 0; i < functions->n_members; i++)
        unsafe |= ((Form_pg_proc)GETSTRUCT(&functions->members[i]->tuple))->proparallel !=
                  PROPARALLEL_SAFE;
    ReleaseSysCacheList(functions);
    return unsafe;
}

/* Views and row security may call any function. */
static bool names_unsafe_relation(const char *schema, const char *name)
{
    Oid relation =
        schema ? get_relname_relid(name, LookupNamespaceNoError(schema)) : RelnameGetRelid(name);
    HeapTuple row = SearchSysCache1(RELOID, ObjectIdGetDatum(relation));
    if (!HeapTupleIsValid(row))
        return false;
    Form_pg_class form = (Form_pg_class)GETSTRUCT(row);
    bool unsafe = form->relpersistence == RELPERSISTENCE_TEMP || form->relrowsecurity ||
                  form->relkind == RELKIND_VIEW || form->relkind == RELKIND_FOREIGN_TABLE;
    ReleaseSysCache(row);
    return unsafe;
}

static bool is_word_character(char character)
{
    return isalnum((unsigned char)character) || character == '_' || IS_HIGHBIT_SET(character);
}

static const char *skip_blanks(const char *text)
{
    while (scanner_isspace(*text))
        text++;
    return text;
}

/* Takes a name off the text, as SQL reads it; NULL if none starts there. */
static char *take_name(const char **text)
{
    const char *begin = *text;
    const char *end = *begin == '"' ? strchr(begin + 1, '"') : NULL;
    if (end) {
        char *name = pnstrdup(begin + 1, end - begin - 1);
        truncate_identifier(name, (int)(end - begin - 1), false);
        *text = end + 1;
        return name;
    }
    for (end = begin; is_word_character(*end) || (end > begin && *end == '$');)
        end++;
    *text = Max(end, begin + 1);
    return end > begin ? downcase_truncate_identifier(begin, (int)(end - begin), false) : NULL;
}

static bool names_hazard(const char *text)
{
    for (const char *schema = NULL; *text;) {
        const char *name = take_name(&text);
        text = skip_blanks(text);
        if (name && *text == '(' && names_unsafe_function(name))
            return true;
        if (name && names_unsafe_relation(schema, name))
            return true;
        schema = *text == '.' ? name : NULL;
        if (schema)
            text = skip_blanks(text + 1);
    }
    return false;
}

static bool find_hazard(Node *node, void *has_literal)
{
    if (!node)
        return false;
    if (!IsA(node, Const))
        return expression_tree_walker(node, find_hazard, has_literal);

    /* The later arguments of format() keep the type unknown. */
    const Const *literal = (Const *)node;
    if (literal->constisnull)
        return false;
    if (literal->consttype == UNKNOWNOID)
        return names_hazard(DatumGetCString(literal->constvalue));
    if (literal->consttype != TEXTOID && literal->consttype != VARCHAROID)
        return false;
    *(bool *)has_literal = true;
    return names_hazard(TextDatumGetCString(literal->constvalue));
}

bool query_is_parallel_safe(Node *expression)
{
    if (IsA(expression, Const) && ((Const *)expression)->constisnull)
        return true;
    bool has_literal = false;
    return !find_hazard(expression, &has_literal) && has_literal;
}
