using System.Globalization;
using AdModel.Diagnostics;

namespace AdModel.Tracing;

/// <summary>The values that <c>--set</c> and <c>--fix</c> give, and the blocks that <c>--random</c> names.</summary>
internal sealed class Overrides(
    IEnumerable<KeyValuePair<string, string>> set,
    IEnumerable<KeyValuePair<string, double?>> fix,
    IEnumerable<string>? random = null)
{
    // Elements come after whole variables, so that the more particular setting wins.
    private readonly Setting[] _settings =
    [
        .. set.Select(entry => Setting.Parse("--set", entry.Key, entry.Value))
            .Concat(
                fix.Select(entry =>
                    Setting.Parse("--fix", entry.Key, entry.Value?.ToString("R", CultureInfo.InvariantCulture))))
            .Concat((random ?? []).Select(name => new Setting("--random", name, [], null)))
            .OrderBy(setting => setting.Index.Length),
    ];

    /// <summary>Refuses a setting that the model would ignore or overwrite.</summary>
    public void Check(IReadOnlyList<Member> members)
    {
        foreach (Setting setting in _settings)
        {
            Member[] allowed = [.. members.Where(setting.CanChange)];
            if (!allowed.Any(member => member.Name == setting.Name))
            {
                throw new ModelException(members.FirstOrDefault(member => member.Name == setting.Name) is { } other
                    ? ParameterMessages.CannotOverride(other.Syntax.Span, setting.Option, setting.Name)
                    : ParameterMessages.UnknownOverride(
                        setting.Option,
                        setting.Name,
                        Spelling.Nearest(setting.Name, allowed.Select(member => member.Name))));
            }
        }
    }

    public void ApplyToData(Machine machine, Member member, Value variable)
    {
        foreach (
            Setting setting in _settings.Where(setting => setting.Name == member.Name && setting.CanChange(member)))
        {
            if (member.Kind.Content != Content.Numbers)
            {
                Value target = setting.Index.Length == 0
                    ? variable
                    : variable.Object!.Index(machine, [.. setting.Index.Select(index => Value.Integer(index))]);
                Assignment.Assign(machine, target, new TextValue(setting.Text!));
                continue;
            }

            foreach (NamedCell cell in setting.Choose(NamedCell.ListOf(member.Name, [], variable), variable))
            {
                cell.Number = setting.Number(variable.IsWhole);
            }
        }
    }

    public void ApplyToParameter(Machine machine, Member member, IReadOnlyList<ParameterBlock> blocks)
    {
        foreach (Setting setting in _settings.Where(setting => setting.Name == member.Name))
        {
            if (setting.Option == "--random")
            {
                MakeRandom(machine, member, blocks);
            }

            IEnumerable<ParameterCell> cells = blocks.SelectMany(block => block.Cells);
            foreach (ParameterCell cell in setting.Choose(cells, machine.Globals[member.Slot]))
            {
                cell.IsFixed |= setting.Option == "--fix";
                if (setting.Text is not null)
                {
                    Force(cell, setting.Number(whole: false));
                }
            }
        }
    }

    private static void MakeRandom(Machine machine, Member member, IReadOnlyList<ParameterBlock> blocks)
    {
        if (blocks.All(block => block.Phase < 0))
        {
            throw new ModelException(RandomEffectMessages.NeverEstimated(member.Syntax.Span, member.Name));
        }

        if (member.Kind.IsDeviations)
        {
            machine.Warn(RandomEffectMessages.SumToZeroDropped(member.Syntax.Span, member.Name));
        }

        foreach (ParameterBlock block in blocks)
        {
            block.IsRandom = true;
        }
    }

    private static void Force(ParameterCell cell, double number)
    {
        if (number < cell.Block.Lower || number > cell.Block.Upper)
        {
            throw new ModelException(
                ParameterMessages.StartOutsideBounds(cell.Label, number, cell.Block.Lower, cell.Block.Upper));
        }

        cell.Forced = number;
        cell.Number = number;
    }

    private sealed record Setting(string Option, string Name, int[] Index, string? Text)
    {
        public static Setting Parse(string option, string key, string? text)
        {
            string[] parts = key.TrimEnd().TrimEnd(']').Split(['[', ','], StringSplitOptions.TrimEntries);
            int[] index =
                [.. parts.Skip(1).Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out int number)
                ? number
                : throw new ModelException(ParameterMessages.BadElement(option, key)))];
            return new Setting(option, parts[0], index, text);
        }

        public bool CanChange(Member member) => member.Kind.IsEstimated
            || (Option == "--set" && member.Kind.Content != Content.Table
                && member.Kind.Role is Role.ReadData or Role.Computed
                && (member.Kind.Role == Role.ReadData || member.Syntax.Value is not null));

        public double Number(bool whole) =>
            double.TryParse(Text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) && (!whole || double.IsInteger(number))
                ? number
                : throw new ModelException(ParameterMessages.BadOverrideValue(Option, Name, Text!, whole));

        public T[] Choose<T>(IEnumerable<T> cells, Value variable)
            where T : NamedCell
        {
            T[] chosen = [.. cells.Where(cell => cell.Index.AsSpan().StartsWith(Index))];
            return chosen.Length > 0
                ? chosen
                : throw new ModelException(
                    ParameterMessages.NoSuchElement(Option, NamedCell.LabelOf(Name, Index), variable.Describe()));
        }
    }
}
