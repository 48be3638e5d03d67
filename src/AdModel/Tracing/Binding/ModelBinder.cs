using AdModel.Diagnostics;
using AdModel.Language.Syntax;

namespace AdModel.Tracing;

/// <summary>
/// Resolves the names of a whole model. Scopes nest as in the C++ that ADMB writes: globals, then the data, then the
/// parameters, then each section's or function's own variables.
/// </summary>
internal sealed class ModelBinder
{
    private readonly ModelSyntax _syntax;
    private readonly BindingContext _context;
    private readonly Scope _data;
    private readonly Scope _members;

    private ModelBinder(ModelSyntax syntax)
    {
        (_syntax, _context) = (syntax, new BindingContext(syntax));
        _data = new Scope(_context.Globals);
        _members = new Scope(_data);
    }

    public static BoundModel Bind(ModelSyntax syntax) => new ModelBinder(syntax).BindModel();

    private static IEnumerable<Statement> Unnest(Statement? statement) => statement switch
    {
        null => [],
        BlockStatement block => block.Statements.SelectMany(Unnest),
        IfStatement branch => Unnest(branch.Then).Concat(Unnest(branch.Else)),
        ForStatement loop => Unnest(loop.Body),
        WhileStatement loop => Unnest(loop.Body),
        SwitchStatement choice => choice.Body.SelectMany(Unnest),
        _ => [statement],
    };

    private BoundModel BindModel()
    {
        DeclareFunctions();
        DeclareMembers(_syntax.Data, _data, isData: true);
        DeclareMembers(_syntax.Parameters, _members, isData: false);
        var model = new BoundModel
        {
            Syntax = _syntax,
            Globals = new StatementBinder(_context, _context.Globals).BindGlobals(_syntax.Globals),
            TopOfMain = BindSection(_syntax.TopOfMain, _context.Globals),
            Data = BindSection(_syntax.Data, _data),
            Parameters = BindSection(_syntax.Parameters, _members),
            Preliminary = BindSection(_syntax.Preliminary, _members),
            Procedure = _context.Uses.WhileFitting(() => BindSection(_syntax.Procedure, _members)),
            BetweenPhases = BindSection(_syntax.BetweenPhases, _members),
            Report = BindSection(_syntax.Report, _members, "report", "gradients"),
            Final = BindSection(_syntax.Final, _members),
            Projection = BindSection(_syntax.Projection, _members),
            Functions = _context.Uses.WhileFitting(BindFunctions),
            SharedSubjects = _context.Uses.SharedSubjects(_context.Members.Values),
            HasDensities = _context.HasDensities,
            UsedSlots = _context.Uses.Slots,
            Members = [.. _context.Members.Values],
            Sites = _context.Sites,
            GlobalCount = _context.GlobalCount,
            Refusals = [.. InOrder(_context.Refusals)],
        };
        CheckDeclarations(model.Members);
        return _context.Errors.Count == 0
            ? model
            : throw new ModelException([.. InOrder(_context.Errors.Concat(_context.Refusals))]);
    }

    private IEnumerable<Diagnostic> InOrder(IEnumerable<Diagnostic> diagnostics) => diagnostics
        .DistinctBy(diagnostic => diagnostic.Code == "unknown-name" ? (object)diagnostic.Message : diagnostic)
        .OrderBy(
            diagnostic => diagnostic.Span.Source == _syntax.Source ? "" : diagnostic.Span.Source?.Path,
            StringComparer.Ordinal)
        .ThenBy(diagnostic => diagnostic.Span.Start);

    private Routine BindSection(IReadOnlyList<Statement> statements, Scope outer, params string[] arguments) =>
        new StatementBinder(_context, new Scope(outer)).BindSection(statements, arguments);

    private void DeclareFunctions()
    {
        foreach (FunctionSyntax function in _syntax.Functions)
        {
            _context.Functions.TryAdd(function.Name, new FunctionValue(function.Name));
            List<FunctionDefinition> overloads = _context.Functions[function.Name].Definitions;
            if (overloads.Find(other => HaveOneSignature(other.Syntax, function)) is { } earlier)
            {
                _context.Errors.Add(NameMessages.DeclaredTwice(function.Span, function.Name, earlier.Syntax.Span));
            }

            // Of equally good overloads the first is taken, and a FUNCTION hides a free function.
            overloads.Insert(
                function.Kind == FunctionKind.Free ? overloads.Count : 0, new FunctionDefinition(function));
        }

        static bool HaveOneSignature(FunctionSyntax first, FunctionSyntax second) =>
            first.Kind != FunctionKind.Free && second.Kind != FunctionKind.Free
            && first.Parameters.Select(parameter => (parameter.Type.Name, parameter.Type.IsReference))
                .SequenceEqual(
                    second.Parameters.Select(parameter => (parameter.Type.Name, parameter.Type.IsReference)));
    }

    private Dictionary<string, FunctionValue> BindFunctions()
    {
        foreach (
            FunctionDefinition definition in _context.Functions.Values.SelectMany(function => function.Definitions))
        {
            Scope outer = definition.Syntax.Kind == FunctionKind.Free ? _context.Globals : _members;
            new StatementBinder(_context, new Scope(outer)).BindFunction(definition);
        }

        return _context.Functions;
    }

    private void DeclareMembers(IReadOnlyList<Statement> section, Scope scope, bool isData)
    {
        foreach (Statement statement in section.SelectMany(Unnest))
        {
            if (statement is MemberStatement { Variable: var variable } member)
            {
                Slot slot = _context.ClassMembers[member] = _context.NewGlobal();
                _context.Declare(scope, variable.Name, Symbol.Of(variable.Span, slot, variable.Type));
            }
            else if (statement is DeclarationStatement declaration)
            {
                DeclareMember(declaration, scope, isData);
            }
        }
    }

    private void DeclareMember(DeclarationStatement declaration, Scope scope, bool isData)
    {
        Slot slot = _context.NewGlobal();
        DeclarationKind? kind = DeclarationKind.Find(declaration.Keyword, isData);
        _context.Declare(scope, declaration.Name, new Symbol(declaration.Span, slot, kind?.Type >= NumberType.Plain));
        if (kind is null)
        {
            bool belongsElsewhere = DeclarationKind.Find(declaration.Keyword, !isData) is not null;
            string? nearest = Spelling.Nearest(declaration.Keyword, DeclarationKind.Keywords(isData));
            _context.Errors.Add(
                NameMessages.UnknownKeyword(declaration.Span, declaration.Keyword, isData, belongsElsewhere, nearest));
        }
        else if (!kind.Takes(declaration.Arguments.Count, declaration.Value is not null))
        {
            _context.Errors.Add(NameMessages.DeclarationForm(declaration.Span, declaration.Keyword, kind.Form));
        }
        else
        {
            _context.Members[declaration] = new Member(declaration, kind, slot.Number);
        }
    }

    private void CheckDeclarations(IReadOnlyList<Member> members)
    {
        Member[] objectives = [.. members.Where(member => member.Kind.Role == Role.Objective)];
        if (objectives.Length > 1 || (objectives.Length == 0 && _context.Errors.Count == 0))
        {
            SourceSpan place = objectives.Length > 1 ? objectives[1].Syntax.Span
                : _syntax.Parameters.Count > 0 ? _syntax.Parameters[^1].Span : new SourceSpan(_syntax.Source, 0, 0);
            _context.Errors.Add(NameMessages.ObjectiveCount(place, objectives.Length));
        }

        string[] parameters = [.. members.Where(member => member.Kind.IsEstimated).Select(member => member.Name)];
        foreach (InitialValue start in _syntax.Initialization.Where(start => !parameters.Contains(start.Name)))
        {
            _context.Errors.Add(
                NameMessages.NotAParameter(start.Span, start.Name, Spelling.Nearest(start.Name, parameters)));
        }
    }
}
