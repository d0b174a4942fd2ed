#include "networks.h"

#include <qgsapplication.h>
#include <qgsogrutils.h>
#include <qgsprocessingregistry.h>
#include <qgsproject.h>
#include <qgsrasterdataprovider.h>
#include <qgsrasterlayer.h>

#include <QDir>

#include <gdal.h>

#include <array>
#include <cmath>
#include <limits>
#include <optional>

/// People in the cells of a raster, as demand.
class RasterTest : public QObject {
    Q_OBJECT

    struct Grid {
        int width = 3;
        /// Row by row from the north. Further bands hold multiples of them.
        std::vector<double> values{1, 0, 2, 0, 3, 0};
        /// Cells of 1 km, of which the first has its centre at spot(0, 0).
        std::optional<std::array<double, 6>> placing =
            std::array<double, 6>{499500, 1000, 0, 5500500, 0, -1000};
        QString crs = utm;
        GDALDataType type = GDT_Float32;
        int bands = 1;
        std::function<void(GDALRasterBandH)> adjust = {};

        QString write(const QString& name = "people.tif") const {
            const QString path = scratch(name);
            const int height = static_cast<int>(values.size()) / width;
            const gdal::dataset_unique_ptr file(GDALCreate(GDALGetDriverByName("GTiff"), qUtf8Printable(path),
                                                           width, height, bands, type, nullptr));
            if (auto affine = placing)
                GDALSetGeoTransform(file.get(), affine->data());
            GDALSetProjection(file.get(), qUtf8Printable(QgsCoordinateReferenceSystem(crs).toWkt()));
            for (int number = 1; number <= bands; ++number) {
                std::vector<double> multiples = values;
                for (double& value : multiples)
                    value *= number;
                GDALRasterBandH band = GDALGetRasterBand(file.get(), number);
                if (adjust)
                    adjust(band);
                if (GDALRasterIO(band, GF_Write, 0, 0, width, height, multiples.data(), width, height,
                                 GDT_Float64, 0, 0) != CE_None)
                    qFatal("The raster could not be written.");
            }
            return path;
        }
    };

    static Grid holding(std::vector<double> values, std::function<void(GDALRasterBandH)> adjust = {},
                        GDALDataType type = GDT_Float32) {
        Grid grid;
        grid.values = std::move(values);
        grid.adjust = std::move(adjust);
        grid.type = type;
        return grid;
    }

    /// One person in each cell of a degree.
    static Grid worldFrom(double west) {
        return {360, std::vector<double>(360UL * 180, 1), std::array<double, 6>{west, 1, 0, 90, 0, -1},
                "EPSG:4326"};
    }

    static Result serve(const QVariant& raster, const QVariantMap& more = {},
                        const QStringList& temporary = {}) {
        return runFlat(
            "assesssites",
            with(
                {{"DEMAND_RASTER", raster}, {"MAX_DISTANCE", 1e5}, {"EXISTING", writeSpots("depot", {0, 0})}},
                more),
            temporary);
    }

    static double totalOf(const Grid& grid) { return figure(serve(grid.write()), "SERVED_WEIGHT"); }

    static Result withinRegion(const QString& raster, const QString& crs, const QList<Row>& region) {
        return run(
            "placefacilities",
            {{"DEMAND_RASTER", raster}, {"INPUT", writeLayer("region.gpkg", crs, region)}, {"COUNT", 1}});
    }

    /// As a dialog runs it, with the output to be loaded into a project.
    static Result runInProject(QgsProject& project, const QVariantMap& parameters) {
        Result result;
        result.context = std::make_shared<QgsProcessingContext>();
        result.context->setProject(&project);
        Feedback feedback;
        result.values =
            QgsApplication::processingRegistry()
                ->algorithmById("facilitycover:assesssites")
                ->run(with({{"EXISTING", writeSpots("depot", {0, 0})}, {"MEASURE", 1}, {"MAX_DISTANCE", 1e6}},
                           parameters),
                      *result.context, &feedback);
        result.warnings = feedback.warnings;
        return result;
    }

private slots:
    void eachCellWeighsAtItsCentre() {
        const Result result =
            serve(Grid().write(), {{"MAX_DISTANCE", 1500}, {"REPORT", scratch("report.html")}},
                  {"ASSIGNED", "LINKS", "SUMMARY"});
        CHECK_RAN(result);
        CHECK_NEAR(result.radius(), 2000, 1e-9);
        CHECK_NEAR(figure(result, "MEAN"), (4000 + 3000 * std::sqrt(2)) / 6, 1e-9);
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 4);
        CHECK_NEAR(figure(result, "COVERED_PCT"), 400.0 / 6, 1e-9);
        QCOMPARE(result.values["UNREACHED_WEIGHT"], 0.0);
        QCOMPARE(column(result.features(), "load"), QStringList("4"));
        CHECK_HAS(result.log, "DEMAND_RASTER: 3, with a weight of 6.");
        QCOMPARE(result.warnings, QString());
        QCOMPARE(offsetOf(result.features("ASSIGNED").last()), QPointF(1000, -1000));
        for (const char* layer : {"ASSIGNED", "LINKS"})
            QCOMPARE(column(result.features(layer), "weight"), (QStringList{"1", "2", "3"}));
        QCOMPARE(result.layer("OUTPUT")->crs().authid(), utm);
        CHECK_HAS(readFile(scratch("report.html")), "--DEMAND_RASTER=");
        QCOMPARE(QDir(scratch()).entryList({"people*"}), QStringList("people.tif"));
    }

    void cellsGoByRoadToo() {
        const Result result = serve(Grid().write(), {{"ROADS", writeRoads({{highStreet()}})}}, {"ASSIGNED"});
        QCOMPARE(roundedColumn(result.features("ASSIGNED"), "cost"), (QStringList{"0", "2000", "2000"}));
    }

    void whatHoldsNoPeopleIsSkipped() {
        const auto declaring = [](double value) {
            return [value](GDALRasterBandH band) { GDALSetRasterNoDataValue(band, value); };
        };
        const double infinity = std::numeric_limits<double>::infinity();
        QCOMPARE(totalOf(holding({5, std::nan(""), -9999}, declaring(-9999))), 5);
        QCOMPARE(totalOf(holding({5, 0, -99.9}, declaring(-99.9))), 5);
        QCOMPARE(totalOf(holding({5, 0, -infinity}, declaring(-infinity))), 5);
        QCOMPARE(totalOf(holding({5, 0, 255}, declaring(255), GDT_Byte)), 5);
        const auto masking = [](GDALRasterBandH band) {
            GDALSetRasterNoDataValue(band, 7);
            GDALCreateMaskBand(band, GMF_PER_DATASET);
            std::array<GByte, 3> mask{255, 0, 255};
            QCOMPARE(
                GDALRasterIO(GDALGetMaskBand(band), GF_Write, 0, 0, 3, 1, mask.data(), 3, 1, GDT_Byte, 0, 0),
                CE_None);
        };
        QCOMPARE(totalOf(holding({5, 6, 7}, masking)), 5);
        CHECK_HAS(serve(holding({0, 0, 0}).write("empty.tif")).error, "nothing to serve");
    }

    void scaleAndOffsetApply() {
        const auto scaling = [](GDALRasterBandH band) {
            GDALSetRasterScale(band, 0.1F);
            GDALSetRasterOffset(band, -10);
            GDALSetRasterNoDataValue(band, 0);
        };
        const Result result = serve(holding({150, 0, 100}, scaling, GDT_Int16).write());
        CHECK_NEAR(figure(result, "SERVED_WEIGHT"), 5, 1e-6);
        QCOMPARE(result.radius(), 0);
    }

    void aValueThatIsNoCountIsRefusedWithItsCell() {
        const QString error = serve(holding({1, 1, 1, 1, 1, -200}).write()).error;
        CHECK_HAS(error, "column 2 and row 1, counted from 0, at x 502000, y 5499000, holds -200");
        CHECK_HAS(error, "-a_nodata -200");
        for (const double value : {std::numeric_limits<double>::infinity(), 3.4e38})
            CHECK_HAS(serve(holding({1, value, 1}).write()).error, "That is no number of people");
        CHECK_HAS(serve(holding({1, 65535, 1}, {}, GDT_UInt16).write()).warnings, "hold 65535");
    }

    void theBandIsChosen() {
        Grid grid;
        grid.bands = 2;
        QCOMPARE(figure(serve(grid.write(), {{"DEMAND_BAND", 2}}), "SERVED_WEIGHT"), 12);
        CHECK_HAS(serve(grid.write(), {{"DEMAND_BAND", 3}}).error, "a number from 1 to 2");
        CHECK_HAS(serve(grid.write(), {{"DEMAND_BAND", 0}}).error, "DEMAND_BAND must be");
    }

    void aRotatedGridIsFollowed() {
        Grid grid;
        grid.placing = {499300, 800, 600, 5500100, 600, -800};
        const Result result =
            serve(grid.write(), {{"INPUT", writeLayer("corner.gpkg", utm, {{box(1500, 1100, 200, 200)}})}},
                  {"ASSIGNED"});
        QCOMPARE(offsetOf(result.features("ASSIGNED").value(0)), QPointF(1600, 1200));
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 2);
    }

    void aRasterMustSayWhereItLies() {
        Grid grid;
        grid.crs = QString();
        const QVariantMap study{{"DEMAND_RASTER", grid.write()}, {"COUNT", 1}};
        const Result flat = run("placefacilities", study);
        CHECK_HAS(flat.warnings, "has no CRS");
        QCOMPARE(flat.values["UNIT"], "layer");
        QCOMPARE(run("placefacilities", with(study, {{"ASSUME_CRS", utm}})).values["UNIT"], "m");
        CHECK_HAS(withinRegion(grid.write(), utm, {{plot()}}).warnings,
                  "Only one of DEMAND_RASTER and the region");
        CHECK_HAS(withinRegion(Grid().write(), utm, {{plot(400000)}}).error,
                  "DEMAND_RASTER lies nowhere near");
        grid.placing.reset();
        CHECK_HAS(serve(grid.write()).error, "no geotransform");
    }

    void whatIsNoRasterIsRefused() {
        const QString homes = writeSpots("homes", {0, 0});
        CHECK_HAS(serve(Grid().write(), {{"DEMAND", homes}}).error, "Give one of the two");
        CHECK_HAS(serve(Grid().write(), {{"WEIGHT_FIELD", "people"}}).error, "is a field of DEMAND");
        CHECK_HAS(serve(homes).error, "cannot be read as a raster");
        CHECK_HAS(serve(scratch("missing.tif")).error, "DEMAND_RASTER");
        const QByteArray whole = readFile(holding(std::vector<double>(30000, 1)).write());
        CHECK_HAS(serve(writeFile("cut.tif", whole.left(whole.size() / 2))).error, "damaged or incomplete");
    }

    void onlyThePartAroundTheRegionsIsRead() {
        Grid world = worldFrom(-180);
        // On the equator at Greenwich, between the two parts.
        world.values[90 * 360 + 180] = -1;
        const Result result = withinRegion(
            world.write(), "EPSG:4326",
            {{"MULTIPOLYGON(((-20 -2,-15.9 -2,-20 2.1,-20 -2)),((20 -2,22 -2,22 2,20 2,20 -2)))"}});
        CHECK_RAN(result);
        QCOMPARE(sumOf(result.features(), "load"), 18);
        CHECK_HAS(result.log, "In the regions: 18, with a weight of 18.");
        CHECK_HAS(result.warnings, "Cells left out, since their centres lie in no region");
    }

    void noCellIsLostAcrossTheAntimeridianOrAtAPole() {
        const auto people = [](double west, const QString& crs, const QString& wkt) {
            return sumOf(withinRegion(worldFrom(west).write(), crs, {{wkt}}).features(), "load");
        };
        const QString fiji = "POLYGON((178 -19,182 -19,182 -16,178 -16,178 -19))";
        QCOMPARE(people(-180, "EPSG:4326", fiji), 12);
        QCOMPARE(people(-180, "EPSG:3460", moved(fiji, "EPSG:4326", "EPSG:3460")), 12);
        QCOMPARE(people(0, "EPSG:4326", "POLYGON((-2 0,2 0,2 3,-2 3,-2 0))"), 12);
        // It holds the last row, which is 54 km from the pole, and no other.
        QCOMPARE(people(-180, "EPSG:3031", "POLYGON((-7e4 -7e4,9e4 -7e4,9e4 9e4,-7e4 9e4,-7e4 -7e4))"), 360);
    }

    void tooManyCellsAreRefused() {
        const QString vast = writeFile(
            "vast.vrt",
            "<VRTDataset rasterXSize='100000' rasterYSize='100000'><SRS>EPSG:32633</SRS>"
            "<GeoTransform>499995,10,0,5500005,0,-10</GeoTransform>"
            "<VRTRasterBand dataType='Byte' band='1'><Offset>1</Offset></VRTRasterBand></VRTDataset>");
        CHECK_HAS(serve(vast).error, "gdalwarp -r sum");
        const QString field = writeLayer("field.gpkg", utm, {{box(5, -105, 100, 100)}});
        QCOMPARE(figure(serve(vast, {{"INPUT", field}}), "SERVED_WEIGHT"), 100);
    }

    void noOutputReplacesTheRaster() {
        const gdal::dataset_unique_ptr tiff(GDALOpen(qUtf8Printable(Grid().write()), GA_ReadOnly));
        const auto copy = [](const char* driver, const QString& name, GDALDatasetH from) {
            GDALClose(GDALCreateCopy(GDALGetDriverByName(driver), qUtf8Printable(scratch(name)), from, 0,
                                     nullptr, nullptr, nullptr));
            return scratch(name);
        };
        const QString package = copy("GPKG", "people.gpkg", tiff.get());
        const QByteArray before = readFile(package);
        const gdal::dataset_unique_ptr stored(GDALOpen(qUtf8Printable(package), GA_ReadOnly));
        for (const QString& raster : {package, copy("VRT", "people.vrt", stored.get())})
            CHECK_HAS(serve(raster, {{"OUTPUT", package}}).error, "which is read as DEMAND_RASTER");
        CHECK_HAS(serve(scratch("people.tif"), {{"REPORT", scratch("people.tif")}}).error, "would overwrite");
        QCOMPARE(readFile(package), before);
    }

    void aProjectsLayerBringsItsNoDataAndItsCrs() {
        Grid grid = holding({5, -1, 2});
        grid.crs = "EPSG:32634";
        QgsProject project;
        auto* layer = new QgsRasterLayer(grid.write(), "people");
        layer->setCrs(QgsCoordinateReferenceSystem(utm));
        layer->dataProvider()->setUserNoDataValue(1, {{-1, -1}});
        project.addMapLayer(layer);
        const Result result = runInProject(project, {{"DEMAND_RASTER", layer->id()}});
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 7);
        CHECK_NEAR(result.radius(), 2000, 1e-9);
    }

    void aDialogDoesNotLoadARowForEachOfVeryManyCells() {
        QgsProject project;
        const auto loaded =
            QVariant::fromValue(QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", &project));
        QVERIFY(runInProject(project, {{"DEMAND_RASTER", Grid().write()}, {"ASSIGNED", loaded}})
                    .values.contains("ASSIGNED"));
        const Grid grid{600, std::vector<double>(300000, 1),
                        std::array<double, 6>{500000, 10, 0, 5500000, 0, -10}};
        const Result result = runInProject(project, {{"DEMAND_RASTER", grid.write()}, {"ASSIGNED", loaded}});
        QCOMPARE(figure(result, "SERVED_WEIGHT"), 300000);
        QVERIFY(!result.values.contains("ASSIGNED"));
        CHECK_HAS(result.warnings, "save it to a file");
    }

    void aFolderResumesOnlyWithTheSameRaster() {
        writeLayer("regions/west.gpkg", utm, {{box(-100, -1100, 1200, 1200)}});
        const QString output = scratch("out.gpkg");
        const QVariantMap ground{
            {"FOLDER", scratch("regions")}, {"COUNT", 1}, {"RESUME", true}, {"OUTPUT", output}};
        const QVariantMap study = with(ground, {{"DEMAND_RASTER", Grid().write()}});
        const Result first = run("coverfolder", study);
        CHECK_RAN(first);
        QVERIFY(!first.values.contains("ASSIGNED"));
        writeLayer("regions/east.gpkg", utm, {{box(1900, -100, 200, 200)}});
        const Result second = run("coverfolder", with(study, {{"REPORT", scratch("report.html")}}));
        CHECK_HAS(second.log, "done: 1. Files that are missing or changed: 1");
        QCOMPARE(column(featuresOf(output + "|layername=summary"), "weight"), (QStringList{"4", "2"}));
        CHECK_NEAR(figure(second, "MEAN"), figure(first, "MEAN") * 4 / 6, 1e-4);

        CHECK_HAS(run("coverfolder", ground).error, "DEMAND_RASTER was");
        CHECK_HAS(run("coverfolder", with(study, {{"WRITE_CELLS", true}})).error, "WRITE_CELLS was false");
        holding({1, 0, 2, 0, 4, 0}).write();
        CHECK_HAS(run("coverfolder", study).error, "DEMAND_RASTER was");
        CHECK_RAN(run("coverfolder", with(study, {{"WRITE_CELLS", true}, {"RESUME", false}})));
        QCOMPARE(sumOf(featuresOf(output + "|layername=assigned"), "weight"), 7);
    }

    void aReleasedFileDoesNotResumeWithARaster() {
        writeLayer("regions/west.gpkg", utm, {{plot()}});
        CHECK_HAS(
            run("coverfolder", {{"FOLDER", scratch("regions")},
                                {"COUNT", 2},
                                {"RESUME", true},
                                {"DEMAND_RASTER", Grid().write()},
                                {"OUTPUT", writeFile("old.gpkg", readFile(RELEASED_PATH "/format1.gpkg"))}})
                .error,
            "DEMAND_RASTER was not set");
    }
};

const bool rasterSuite = addSuite<RasterTest>("raster");
#include "raster_test.moc"
