// Open CASCADE's way from STEP or IGES to STEP. Prints the seconds that it took, without start-up.
#include <chrono>
#include <iostream>
#include <string>

#include <BRepBuilderAPI_Sewing.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TopExp_Explorer.hxx>

static const double SEWING_TOLERANCE = 0.01;

static TopoDS_Shape read_with(XSControl_Reader &&reader, const char *path)
{
    if (reader.ReadFile(path) != IFSelect_RetDone)
        return {};
    reader.TransferRoots();
    return reader.OneShape();
}

static TopoDS_Shape sewn(const TopoDS_Shape &shape)
{
    if (shape.IsNull() || TopExp_Explorer(shape, TopAbs_SOLID).More())
        return shape;
    BRepBuilderAPI_Sewing sewing(SEWING_TOLERANCE);
    sewing.Add(shape);
    sewing.Perform();
    return sewing.SewedShape();
}

int main(int argc, char **argv)
{
    if (argc != 4) {
        std::cerr << "Usage: peer step|iges IN OUT\n";
        return 2;
    }
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const auto start = std::chrono::steady_clock::now();
    const TopoDS_Shape shape = std::string(argv[1]) == "iges" ? sewn(read_with(IGESControl_Reader(), argv[2]))
                                                              : read_with(STEPControl_Reader(), argv[2]);
    STEPControl_Writer writer;
    if (shape.IsNull() || writer.Transfer(shape, STEPControl_AsIs) != IFSelect_RetDone ||
        writer.Write(argv[3]) != IFSelect_RetDone)
        return 1;
    std::cout << "\ntook " << std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count()
              << '\n';
}
