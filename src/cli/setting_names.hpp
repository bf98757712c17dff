#pragma once

namespace screenproof {

// Has the library's messages name the flag that supplies a setting. That flag's name is the setting's id. An id that
// no flag has may be a command's.
void name_settings_by_their_flags();

}  // namespace screenproof
