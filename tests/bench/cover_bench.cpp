/// Times one call of the core library on a region file, and prints a line of JSON for each cover.
///
///     cover_bench FILE count=20 [layer=NAME] [where=SQL] [plane=1] [placement=1] [method=1] [effort=0]
///                 [seed=2] [threads=1] [limit=SECONDS] [cancel=SECONDS] [bound=0] [target=RADIUS]
///                 [distance=D | upto=COUNT] [allowed=FILE] [existing=FILE]

#include <facilitycover/cover.h>

#include <gdal_priv.h>
#include <ogrsf_frmts.h>

#include <chrono>
#include <ctime>
#include <iostream>
#include <map>

using namespace facilitycover;

namespace {

class Arguments {
public:
    Arguments(char** begin, char** end) {
        for (const std::string& word : std::vector<std::string>(begin, end))
            values_[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
    }
    std::string text(const std::string& name) const {
        return values_.count(name) != 0 ? values_.at(name) : "";
    }
    double number(const std::string& name, double fallback = 0) const {
        return text(name).empty() ? fallback : std::stod(text(name));
    }
    int integer(const std::string& name, int fallback = 0) const {
        return static_cast<int>(number(name, fallback));
    }

private:
    std::map<std::string, std::string> values_;
};

struct Layer {
    std::vector<Wkb> geometries;
    std::string crs;
};

Layer read(const std::string& path, const std::string& name, const std::string& where) {
    const GDALDatasetUniquePtr dataset(GDALDataset::Open(path.c_str(), GDAL_OF_VECTOR));
    OGRLayer* layer = nullptr;
    if (dataset)
        layer = name.empty() ? dataset->GetLayer(0) : dataset->GetLayerByName(name.c_str());
    if (layer == nullptr || (!where.empty() && layer->SetAttributeFilter(where.c_str()) != OGRERR_NONE))
        throw std::runtime_error("cannot read " + path);
    Layer result;
    for (const auto& feature : *layer) {
        if (const OGRGeometry* geometry = feature->GetGeometryRef())
            geometry->exportToWkb(wkbNDR, result.geometries.emplace_back(geometry->WkbSize()).data());
    }
    if (const OGRSpatialReference* crs = layer->GetSpatialRef()) {
        char* wkt = nullptr;
        crs->exportToWkt(&wkt);
        result.crs = wkt;
        CPLFree(wkt);
    }
    return result;
}

std::vector<Point> readPoints(const std::string& path) {
    std::vector<Point> points;
    for (const Wkb& wkb : read(path, "", "").geometries) {
        OGRGeometry* geometry = nullptr;
        OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
        const std::unique_ptr<OGRGeometry> multi(OGRGeometryFactory::forceToMultiPoint(geometry));
        if (!multi || wkbFlatten(multi->getGeometryType()) != wkbMultiPoint)
            throw std::runtime_error(path + " does not hold points");
        for (const OGRPoint* point : *multi->toMultiPoint())
            points.push_back({point->getX(), point->getY()});
    }
    return points;
}

void benchmark(const std::string& path, const Arguments& arguments) {
    const Layer layer = read(path, arguments.text("layer"), arguments.text("where"));
    const Region region = arguments.integer("plane") != 0
                              ? Region::inPlane(layer.geometries)
                              : Region::onGround(layer.geometries, Crs(layer.crs));
    Rules rules;
    rules.placement = static_cast<Placement>(arguments.integer("placement"));
    if (!arguments.text("allowed").empty())
        rules.allowed = read(arguments.text("allowed"), "", "").geometries;
    if (!arguments.text("existing").empty())
        rules.existing = readPoints(arguments.text("existing"));

    const auto start = std::chrono::steady_clock::now();
    const std::clock_t cpuStart = std::clock();
    const auto seconds = [&] {
        return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    };
    double reached = -1;
    Options options;
    options.method = static_cast<Method>(arguments.integer("method"));
    options.effort = static_cast<Effort>(arguments.integer("effort", 1));
    options.seed = arguments.integer("seed", 1);
    options.threads = arguments.integer("threads");
    options.timeLimit = arguments.number("limit");
    options.proveBound = arguments.integer("bound", 1) != 0;
    options.progress = [&, target = arguments.number("target")](const Progress& progress) {
        if (reached < 0 && progress.radius > 0 && progress.radius <= target)
            reached = seconds();
    };
    if (const double cancelAt = arguments.number("cancel"); cancelAt > 0)
        options.cancelled = [&, cancelAt] { return seconds() >= cancelAt; };

    std::vector<Cover> covers;
    try {
        if (arguments.number("distance") > 0)
            covers = {fewestFacilities(region, arguments.number("distance"), rules, options)};
        else if (arguments.integer("upto") > 0)
            covers =
                compareCounts(region, arguments.integer("count"), arguments.integer("upto"), rules, options);
        else
            covers = {placeFacilities(region, arguments.integer("count"), rules, options)};
    } catch (const Cancelled&) {
        covers = {Cover()};
    }
    std::cout.precision(12);
    for (const Cover& cover : covers) {
        std::cout << R"({"count": )" << cover.newSiteCount() << R"(, "radius": )" << cover.radius
                  << R"(, "bound": )" << cover.bound << R"(, "seconds": )" << seconds() << R"(, "cpu": )"
                  << static_cast<double>(std::clock() - cpuStart) / CLOCKS_PER_SEC << R"(, "reached": )"
                  << reached << "}\n";
    }
}

} // namespace

int main(int argc, char** argv) {
    try {
        if (argc < 3)
            throw std::runtime_error("usage: cover_bench FILE count=N [NAME=VALUE ...]");
        GDALAllRegister();
        benchmark(argv[1], Arguments(argv + 2, argv + argc));
        return 0;
    } catch (const std::exception& error) {
        std::cerr << error.what() << '\n';
        return 1;
    }
}
