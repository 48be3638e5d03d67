using AdModel.Diagnostics;
using AdModel.Language.Scanning;

namespace AdModel.Language.Preprocessing;

/// <summary>The <c>#if</c> groups of one file that have not met their <c>#endif</c> yet.</summary>
internal sealed class OpenConditions(MacroExpander expander)
{
    private readonly Stack<Group> _groups = [];

    /// <summary>Whether the text at this point is part of the model.</summary>
    public bool IsActive => !_groups.TryPeek(out Group? group) || group.IsActive;

    /// <summary>Follows a conditional directive; false for any other.</summary>
    public bool TryApply(Directive directive)
    {
        string word = directive.Parts[0].Text;
        SourceSpan span = directive.Span.Through(directive.Parts[0].Span);
        if (word is "if" or "ifdef" or "ifndef")
        {
            Enter(new Group(span, IsActive: false, IsSettled: !IsActive, HasElse: false), directive.Parts);
            return true;
        }

        if (word is not ("elif" or "else" or "endif"))
        {
            return false;
        }

        if (!_groups.TryPop(out Group? group) || (group.HasElse && word != "endif"))
        {
            throw new ModelException(SyntaxMessages.StrayConditional(span, word));
        }

        if (word != "endif")
        {
            Enter(group with { HasElse = word == "else" }, directive.Parts);
        }

        return true;
    }

    public void EnsureClosed()
    {
        if (_groups.TryPeek(out Group? group))
        {
            throw new ModelException(SyntaxMessages.UnclosedConditional(group.Opening));
        }
    }

    private void Enter(Group group, List<Token> parts)
    {
        bool isActive = !group.IsSettled && parts[0].Text switch
        {
            "ifdef" => expander.Macros.ContainsKey(Macro.NameIn(parts)),
            "ifndef" => !expander.Macros.ContainsKey(Macro.NameIn(parts)),
            "else" => true,
            _ => Condition.Holds(parts, expander),
        };
        _groups.Push(group with { IsActive = isActive, IsSettled = group.IsSettled || isActive });
    }

    /// <param name="IsSettled">Whether no later branch can be taken.</param>
    private sealed record Group(SourceSpan Opening, bool IsActive, bool IsSettled, bool HasElse);
}
