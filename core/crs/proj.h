#pragma once

#include <proj.h>
#include <proj_experimental.h>

#include <memory>
#include <string>

/// Ownership for PROJ's C interface. An object stays with its context, and a context on one thread at a time.
namespace facilitycover::proj {

struct Destroy {
    void operator()(PJ* object) const { proj_destroy(object); }
    void operator()(PJ_CONTEXT* context) const { proj_context_destroy(context); }
    void operator()(PJ_OBJ_LIST* list) const { proj_list_destroy(list); }
    void operator()(PJ_OPERATION_FACTORY_CONTEXT* factory) const {
        proj_operation_factory_context_destroy(factory);
    }
};
template <class Type>
using Owned = std::unique_ptr<Type, Destroy>;
using Object = Owned<PJ>;
using Context = Owned<PJ_CONTEXT>;

/// One that writes nothing to the console.
Context newContext();

/// The horizontal part of a CRS; null when PROJ cannot read the definition.
Object readCrs(PJ_CONTEXT* context, const std::string& definition);
/// The CRS without the way to WGS 84 that `+towgs84` or `+nadgrids` binds to it.
Object unbound(PJ_CONTEXT* context, const PJ* crs);
/// PROJ's own choice of an operation for each point, with easting or longitude first; null if it has none.
Object between(PJ_CONTEXT* context, const PJ* source, const PJ* target);

inline std::string textOf(const char* text) {
    return text != nullptr ? text : "";
}

} // namespace facilitycover::proj
