using System.Text.Encodings.Web;
using System.Text.Json;
using AdModel.Diagnostics;

namespace AdModel.Results;

/// <summary>The parts that every COMMAND.json shares.</summary>
internal static class ResultJson
{
    public const int Format = 1;

    public static Utf8JsonWriter Open(Stream stream, bool indented = true) => new(stream, new JsonWriterOptions
    {
        Indented = indented,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    });

    /// <summary>Writes a number, or null for one that does not exist.</summary>
    public static void WriteFinite(this Utf8JsonWriter json, string name, double? value)
    {
        json.WritePropertyName(name);
        json.WriteFiniteValue(value);
    }

    public static void WriteFiniteValue(this Utf8JsonWriter json, double? value)
    {
        if (value is double number && double.IsFinite(number))
        {
            json.WriteNumberValue(number);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    /// <summary>Writes a list with one object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    public static void WriteWarnings(this Utf8JsonWriter json, IEnumerable<Diagnostic> warnings) =>
        json.WriteObjects("warnings", warnings, warning =>
        {
            json.WriteString("code", warning.Code);
            json.WriteString("message", warning.Message);
            json.WriteString("position", warning.Span.Source is null ? null : warning.Span.ToString());
            json.WriteString("help", warning.Help);
        });

    public static void WriteProvenance(this Utf8JsonWriter json, Provenance provenance)
    {
        json.WriteStartObject("provenance");
        json.WriteString("version", Provenance.Version);
        json.WriteString("model_folder", provenance.ModelFolder);
        json.WriteStrings("arguments", provenance.Arguments);
        json.WriteStrings("settings", provenance.Settings);
        json.WriteNumber("seed", provenance.Seed);
        json.WriteObjects("inputs", provenance.Inputs, input =>
        {
            json.WriteString("path", input.Path);
            json.WriteString("sha256", input.Sha256);
        });
        json.WriteEndObject();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items)
    {
        json.WriteStartArray(name);
        foreach (string item in items)
        {
            json.WriteStringValue(item);
        }

        json.WriteEndArray();
    }
}
