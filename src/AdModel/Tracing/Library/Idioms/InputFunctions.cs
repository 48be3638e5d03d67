using AdModel.Data;

namespace AdModel.Tracing.Library;

/// <summary>The names through which a model reads files itself, or changes the files that declarations read.</summary>
internal static class InputFunctions
{
    public static void AddTo(BuiltinTable table)
    {
        table.Type("ifstream istream", new ObjectType<InputStream>(call => Open(call, new InputStream(false), 0)));
        table.Type("cifstream", new ObjectType<InputStream>(call => Open(call, new InputStream(true), 0)));
        table.Type("uistream", new ObjectType<InputStream>(call => Open(call, new BinaryInputStream(), 0)));
        table.Variable("global_datafile ad_comm::global_datafile", machine => new DataFileStream(machine));
        table.Variable(
            "global_parfile ad_comm::global_parfile", machine => Value.Boolean(machine.Parameters.StartFile.Exists));
        table.Function("change_datafile_name ad_comm::change_datafile_name", 1, 2, ChangeDataFile);
        table.Function("change_pinfile_name ad_comm::change_pinfile_name", 1, call =>
        {
            call.Machine.Data.PinFile = call.Text(0);
            return Value.Void;
        });
        table.Function("getline", 2, ReadLine);
        AddMethods(table);
    }

    private static void AddMethods(BuiltinTable table)
    {
        static bool IsStream(Value target) => target.Object is InputStream;

        table.Method("open", IsStream, 1, 2, call => Open(call, StreamOf(call), 1));
        table.Method("close", IsStream, 0, 0, call => call[0]);
        table.Method("is_open", IsStream, 0, 0, call => Value.Boolean(StreamOf(call).IsOpen));
        table.Method("eof", IsStream, 0, 0, call =>
            Value.Boolean(StreamOf(call).Watched.HasEnded || !StreamOf(call).IsOpen));
        table.Method("good", IsStream, 0, 0, call =>
            Value.Boolean(StreamOf(call) is { IsTrue: true, HasEnded: false }));
        table.Method("fail", IsStream, 0, 0, call => Value.Boolean(!StreamOf(call).IsTrue));
        table.Method("getline", IsStream, 2, 3, ReadLine);
        table.Method("tellg", IsStream, 0, 0, call => Value.Integer(ReaderOf(call).Position));
        table.Method("seekg", IsStream, 1, 1, call => Value.Integer(ReaderOf(call).Position = call.Integer(1)));
        table.Method("clear", IsStream, 0, 0, call =>
        {
            StreamOf(call).HasFailed = StreamOf(call).HasEnded = false;
            return Value.Void;
        });
    }

    private static InputStream StreamOf(Call call)
    {
        call.Machine.RequireRealBranch();
        return call.Object<InputStream>(0, "an input stream");
    }

    private static DataReader ReaderOf(Call call) => StreamOf(call).Reader ?? throw call.Wrong(0, "an open text file");

    private static InputStream Open(Call call, InputStream stream, int name)
    {
        if (call.Count > name)
        {
            stream.Open(call.Machine, call.Text(name));
        }

        return stream;
    }

    private static Value ReadLine(Call call)
    {
        if (call.Count == 4 && call.Integer(3) != '\n')
        {
            throw call.Wrong(3, "the end of a line, '\\n'");
        }

        call.Set(1, StreamOf(call).ReadText(wholeLine: true));
        return call[0];
    }

    /// <summary>Gives the position reached in the old file, to which a later call can return.</summary>
    private static Value ChangeDataFile(Call call)
    {
        DataInput data = call.Machine.Data;
        int position = data.Position;
        data.Reader = data.Open(call.Text(0));
        data.Reader.Position = call.Count == 2 ? call.Integer(1) : 0;
        return Value.Integer(position);
    }
}
