#include "postgres.h"

#include "access/xact.h"
#include "tcop/pquery.h"

#include "pg/notice.h"

static TimestampTz statement;
static bool given[NOTICE_KIND_COUNT];

static void forget(void *argument)
{
    (void)argument;
    memset(given, 0, sizeof given);
}

/* Statements that are sent in one message share their timestamp, but each has a nameless portal. */
static void forget_with_portal(void)
{
    if (!ActivePortal || ActivePortal->name[0] != '\0')
        return;
    MemoryContextCallback *on_end =
        MemoryContextAllocZero(ActivePortal->portalContext, sizeof *on_end);
    on_end->func = forget;
    MemoryContextRegisterResetCallback(ActivePortal->portalContext, on_end);
}

bool notice_is_due(NoticeKind kind)
{
    if (statement != GetCurrentStatementStartTimestamp())
        memset(given, 0, sizeof given);
    statement = GetCurrentStatementStartTimestamp();
    if (given[kind])
        return false;
    given[kind] = true;
    forget_with_portal();
    return true;
}
