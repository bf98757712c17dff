#pragma once

// Marks a name that is kept only for programs written against an earlier version. The warning would be raised in the
// client's own code, and so break a build with -Werror. It is therefore off unless the client defines
// SCREENPROOF_WARN_DEPRECATED.
#ifdef SCREENPROOF_WARN_DEPRECATED
#define SCREENPROOF_DEPRECATED(advice) [[deprecated(advice)]]
#else
#define SCREENPROOF_DEPRECATED(advice)
#endif
