#include "crs/proj.h"

namespace facilitycover::proj {

Context newContext() {
    Context context(proj_context_create());
    proj_log_func(context.get(), nullptr, [](void*, int, const char*) {});
    return context;
}

Object readCrs(PJ_CONTEXT* context, const std::string& definition) {
    const bool bareProjString =
        definition.rfind('+', 0) == 0 && definition.find("type=crs") == std::string::npos;
    Object crs(proj_create(context, (bareProjString ? definition + " +type=crs" : definition).c_str()));
    if (crs && proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS)
        crs.reset(proj_crs_get_sub_crs(context, crs.get(), 0));
    return crs;
}

Object unbound(PJ_CONTEXT* context, const PJ* crs) {
    return Object(proj_get_type(crs) == PJ_TYPE_BOUND_CRS ? proj_get_source_crs(context, crs)
                                                          : proj_clone(context, crs));
}

Object between(PJ_CONTEXT* context, const PJ* source, const PJ* target) {
    if (source == nullptr || target == nullptr)
        return nullptr;
    const Object inAxisOrder(proj_create_crs_to_crs_from_pj(context, source, target, nullptr, nullptr));
    return Object(inAxisOrder ? proj_normalize_for_visualization(context, inAxisOrder.get()) : nullptr);
}

} // namespace facilitycover::proj
