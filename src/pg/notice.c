#include "postgres.h"

#include "access/xact.h"

#include "pg/notice.h"

/* A statement is what statement_timestamp() takes it to be: one message from the client. */
bool notice_is_due(NoticeKind kind)
{
    static TimestampTz given_in[NOTICE_KIND_COUNT];
    TimestampTz statement = GetCurrentStatementStartTimestamp();
    bool is_due = given_in[kind] != statement;
    given_in[kind] = statement;
    return is_due;
}
