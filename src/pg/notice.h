/* Remarks on the input, each of which comes once a statement however many calls it makes. */
#ifndef ORIENTEERING_PG_NOTICE_H
#define ORIENTEERING_PG_NOTICE_H

#include "postgres.h"

typedef enum {
    NOTICE_DEGREES,
    NOTICE_DEGREES_WITHOUT_SRID,
    NOTICE_STRETCH,
    NOTICE_NONE_IN_REACH,
    NOTICE_NOT_IN_MATRIX,
    NOTICE_NO_WAY_BACK,
    NOTICE_NULL_VID,
    NOTICE_PATHS_AS_MATRIX,
    NOTICE_PART_OF_A_BREAK,
    NOTICE_DURATION_UNIT,
    NOTICE_INSTANT_UNIT,
    NOTICE_SPEED_UNIT,
    NOTICE_DOUBTFUL_HOURS,
    NOTICE_DEPOT_HOURS,
    NOTICE_NEVER_LEAVES,
    NOTICE_OPEN_SHIFT,
    NOTICE_REQUIRED_DEPOT,
    NOTICE_MISNAMED_STOP_COLUMN,
    NOTICE_MISNAMED_VEHICLE_COLUMN,
    NOTICE_MISNAMED_PLAN_COLUMN,
    NOTICE_MISNAMED_EDGE_COLUMN,
    NOTICE_NOT_SNAPPED,
    NOTICE_UNREAD_HOURS,
    NOTICE_KIND_COUNT
} NoticeKind;

/* True the first time that a statement asks. So ask last, when there is something to say. */
bool notice_is_due(NoticeKind kind);

#endif
