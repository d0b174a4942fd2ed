#include "reading/osm.h"

#include "reading/damage.h"

#include <array>

namespace facilitycover::plugin {
namespace {

class OsmPass {
public:
    OsmPass(QString path, QString layer, const QString& temporaryFolder, const RunLog& log)
        : path_(std::move(path)), layer_(std::move(layer)), temporaryFolder_(temporaryFolder.toUtf8()),
          log_(log) {}

    OgrFeature next() {
        // By default they would go into the working folder.
        const GdalOption temporaryFiles("CPL_TMPDIR", temporaryFolder_.constData());
        while (true) {
            const GdalErrors errors;
            OgrFeature row = fetch();
            log_.throwIfCancelled();
            if (errors.first().isEmpty()) {
                given_ = passed_;
                return row;
            }
            if (!hasQuickIndex_ || !errors.first().contains(QLatin1String("USE_CUSTOM_INDEXING")))
                throw DamagedFile(errors.first());
            // The quick index takes only nodes whose ids are positive and rise.
            hasQuickIndex_ = false;
            row.reset();
            dataset_.reset();
        }
    }

private:
    void open() {
        constexpr std::array<const char*, 2> drivers{"OSM", nullptr};
        const GdalOption index("OSM_USE_CUSTOM_INDEXING", hasQuickIndex_ ? "YES" : "NO");
        dataset_.reset(GDALOpenEx(qUtf8Printable(path_), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR,
                                  drivers.data(), nullptr, nullptr));
        passed_ = 0;
        // The rows of the other layers would pile up until GDAL gives in.
        if (dataset_)
            GDALDatasetExecuteSQL(dataset_.get(), qUtf8Printable("SET interest_layers = " + layer_), nullptr,
                                  nullptr);
    }

    OgrFeature fetch() {
        if (!dataset_)
            open();
        while (dataset_) {
            OGRLayerH owner = nullptr;
            OgrFeature row(GDALDatasetGetNextFeature(dataset_.get(), &owner, nullptr, showProgress, this));
            if (!row || (layer_ == QLatin1String(OGR_L_GetName(owner)) && ++passed_ > given_))
                return row;
        }
        return {};
    }

    /// The nodes of a country take minutes, and come before the first line.
    static int CPL_STDCALL showProgress(double share, const char* /*message*/, void* pass) {
        const RunLog& log = static_cast<OsmPass*>(pass)->log_;
        log.showReading(share);
        return log.isCancelled() ? FALSE : TRUE;
    }

    QString path_;
    QString layer_;
    QByteArray temporaryFolder_;
    const RunLog& log_;
    GdalDataset dataset_;
    bool hasQuickIndex_ = true;
    qint64 passed_ = 0; ///< rows since the file was last opened
    qint64 given_ = 0;
};

} // namespace

FetchRow osmRows(const QString& path, const QString& layer, const QString& temporaryFolder,
                 const RunLog& log) {
    return [pass = std::make_shared<OsmPass>(path, layer, temporaryFolder, log)] { return pass->next(); };
}

} // namespace facilitycover::plugin
