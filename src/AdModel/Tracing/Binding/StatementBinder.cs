using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>Binds the statements of one section or function, giving each local variable a slot.</summary>
internal sealed class StatementBinder(BindingContext context, Scope outermost)
{
    private Scope _scope = outermost;
    private int _slotCount;
    private int _openLoops;
    private int _openSwitches;
    private TypeName? _returnType;

    private ExpressionBinder Expressions => new(context, _scope);

    public Routine BindGlobals(IReadOnlyList<Statement> statements) => new(BindList(statements), _slotCount);

    public Routine BindSection(IReadOnlyList<Statement> statements, string[] arguments)
    {
        foreach (string argument in arguments)
        {
            _scope.Declare(argument, new Symbol(default, NewLocal()));
        }

        // The section may declare the arguments' names again.
        _scope = new Scope(_scope);
        return new Routine(BindList(statements), _slotCount);
    }

    public void BindFunction(FunctionDefinition definition)
    {
        FunctionSyntax function = definition.Syntax;
        List<StatementNode> refusals = [];
        definition.Parameters = [.. function.Parameters.Select(parameter => BindParameter(parameter, refusals))];
        _returnType = function.ReturnType;
        _scope = new Scope(_scope);
        IReadOnlyList<Statement> statements = function.Body is [BlockStatement block]
            ? block.Statements
            : function.Body;
        StatementNode body = BindList(NestEarlyReturns([.. statements, new ReturnStatement(function.Span, null)]));
        definition.Routine = new Routine(refusals.Count > 0 ? refusals[0] : body, _slotCount);
    }

    /// <summary>
    /// Rewrites <c>if (c) return a; rest</c> as <c>if (c) return a; else { rest }</c>, so that both arms return and
    /// a branch on a parameter can become a select.
    /// </summary>
    private static List<Statement> NestEarlyReturns(List<Statement> body, int depth = 0)
    {
        int found = body.FindIndex(statement => statement is IfStatement branch && Returns(branch.Then));
        if (found < 0 || depth > 16)
        {
            return body;
        }

        var early = (IfStatement)body[found];
        List<Statement> rest =
            [.. early.Else is { } otherwise ? [otherwise] : Array.Empty<Statement>(), .. body[(found + 1)..]];
        return
        [
            .. body[..found],
            early with { Else = new BlockStatement(early.Span, NestEarlyReturns(rest, depth + 1)) },
        ];

        static bool Returns(Statement statement) =>
            statement is ReturnStatement
                || (statement is BlockStatement { Statements: [.., var last] } && Returns(last));
    }

    private FunctionParameter BindParameter(ParameterSyntax parameter, List<StatementNode> refusals)
    {
        TypeName name = parameter.Type;
        ModelType? type = BindingContext.FindType(name);
        if (type is null)
        {
            refusals.Add(new EvaluateNode(context.Refuse(context.UnknownType(name))));
        }

        Routine? fallback = parameter.Default is null
            ? null
            : new Routine(new JumpNode(Flow.Return, Expressions.Bind(parameter.Default)), 0);
        context.Declare(_scope, parameter.Name, Symbol.Of(parameter.Span, NewLocal(), name));
        return new FunctionParameter(type ?? new InferredType(), name.IsReference || name.PointerDepth > 0, fallback);
    }

    private Slot NewLocal() => new(_slotCount++, IsGlobal: false);

    private BlockNode BindList(IEnumerable<Statement> statements) => new([.. statements.Select(Bind)]);

    private T InNewScope<T>(Func<T> bind)
    {
        _scope = new Scope(_scope);
        T node = bind();
        _scope = _scope.Parent!;
        return node;
    }

    private StatementNode BindNested(Statement statement) => InNewScope(() => Bind(statement));

    private StatementNode Bind(Statement statement) => statement switch
    {
        ExpressionStatement simple => new EvaluateNode(Expressions.Bind(simple.Expression)),
        BlockStatement block => InNewScope(() => BindList(block.Statements)),
        VariableStatement variable => BindVariable(variable),
        DeclarationStatement declaration => BindDeclaration(declaration),
        MemberStatement member =>
            new DefinitionNode(
                context.ClassMembers[member], Expressions.BindInitialiser(member.Variable), onlyOnce: false),
        DensityStatement density => new EvaluateNode(BindDensity(density)),
        IfStatement branch => new IfNode(
            Expressions.BindCondition(branch.Condition),
            BindNested(branch.Then),
            branch.Else is null ? null : BindNested(branch.Else)),
        ForStatement loop => InNewScope(() => new BlockNode(
            [BindList(loop.Start), BindLoop(loop.Span, loop.Condition, loop.Step, loop.Body, bodyFirst: false)])),
        WhileStatement loop => BindLoop(loop.Span, loop.Condition, null, loop.Body, loop.BodyFirst),
        SwitchStatement choice => InNewScope(() => BindSwitch(choice)),
        BreakStatement when _openLoops + _openSwitches > 0 => new JumpNode(Flow.Break),
        ContinueStatement when _openLoops > 0 => new JumpNode(Flow.Continue),
        BreakStatement or ContinueStatement =>
            new EvaluateNode(context.Reject(NameMessages.JumpOutsideLoop(statement.Span))),
        ReturnStatement exit => new JumpNode(Flow.Return, exit.Value is null ? null : BindResult(exit.Value)),
        UnsupportedStatement other =>
            new EvaluateNode(context.Refuse(NameMessages.Unsupported(other.Span, other.What))),
        _ => new EvaluateNode(
            context.Reject(NameMessages.Unsupported(statement.Span, "a case label inside another statement"))),
    };

    private DefinitionNode BindVariable(VariableStatement variable)
    {
        ExpressionNode value = Expressions.BindInitialiser(variable);
        Slot slot = _scope == context.Globals || variable.Type.IsStatic ? context.NewGlobal() : NewLocal();
        context.Declare(_scope, variable.Name, Symbol.Of(variable.Span, slot, variable.Type));
        return new DefinitionNode(slot, value, onlyOnce: variable.Type.IsStatic);
    }

    private StatementNode BindDeclaration(DeclarationStatement declaration)
    {
        if (!context.Members.TryGetValue(declaration, out Member? member))
        {
            return new BlockNode([]);
        }

        foreach (NameExpression name in declaration.Arguments.OfType<NameExpression>())
        {
            RejectIfReadLater(name, member);
        }

        ExpressionBinder binder = Expressions;
        Expression? initial = context.Syntax.Initialization.LastOrDefault(start => start.Name == member.Name)?.Value;
        return new DeclarationNode(
            context.Site(declaration.Span),
            member,
            binder.BindAll(declaration.Arguments),
            declaration.Value is null ? null : binder.Bind(declaration.Value),
            initial is null || !member.Kind.IsEstimated ? null : binder.Bind(initial));
    }

    private void RejectIfReadLater(NameExpression name, Member user)
    {
        if (_scope.Find(name.Name) is { Slot: { IsGlobal: true } slot } && slot.Number >= user.Slot
            && context.Members.Values.Any(member => member.Slot == slot.Number && member.Kind.Role == Role.ReadData))
        {
            context.Errors.Add(NameMessages.UsedBeforeRead(name.Span, name.Name));
        }
    }

    private ExpressionNode BindDensity(DensityStatement density)
    {
        ExpressionBinder binder = Expressions;
        ExpressionNode[] operands = binder.BindAll([density.Subject, .. density.Arguments]);
        (SourceSpan span, string name) = density.Distribution;
        Dictionary<string, List<Distribution>> known = BuiltinTable.Shared.Distributions;
        if (!known.TryGetValue(name, out List<Distribution>? forms))
        {
            return context.Reject(
                NameMessages.UnknownDistribution(span, name, Spelling.Nearest(name, known.Keys), known.Keys));
        }

        if (forms.Find(form => form.ParameterNames.Count == density.Arguments.Count) is not { } distribution)
        {
            return context.Reject(NameMessages.DistributionForm(span, name, forms[0].ParameterNames));
        }

        context.HasDensities = true;
        int site = context.Site(density.Subject.Span.Through(span));
        if (DefaultLabel(density.Subject) == density.Subject.Span.Text
            && density.Subject is not (NameExpression or MemberExpression))
        {
            context.Uses.NoteTransformed(site, density.Subject.Span);
        }

        return new DensityNode(
            site,
            name,
            distribution,
            operands,
            density.Label is null ? new TextNode(DefaultLabel(density.Subject)) : binder.Bind(density.Label),
            density.Weight is null ? new ConstantNode(Value.Integer(1)) : binder.Bind(density.Weight));
    }

    /// <summary>
    /// The subject as written, less its indices, so that a loop over its elements makes one component.
    /// </summary>
    private string DefaultLabel(Expression subject) => subject switch
    {
        NameExpression name => name.Name,
        MemberExpression member => $"{DefaultLabel(member.Target)}.{member.Name}",
        IndexExpression index => DefaultLabel(index.Target),
        CallExpression { Target: NameExpression name } when _scope.Find(name.Name) is null => subject.Span.Text,
        CallExpression call => DefaultLabel(call.Target),
        _ => subject.Span.Text,
    };

    private LoopNode BindLoop(SourceSpan span, Expression? condition, Expression? step, Statement body, bool bodyFirst)
    {
        _openLoops++;
        var loop = new LoopNode(
            context.Site(span),
            condition is null ? null : Expressions.BindCondition(condition),
            step is null ? null : Expressions.Bind(step),
            BindNested(body),
            bodyFirst)
        {
            Counter =
                ((step as UnaryExpression)?.Operand ?? (step as AssignmentExpression)?.Target) is NameExpression name
                && _scope.Find(name.Name) is { } symbol ? (name.Name, symbol.Slot) : null,
        };
        _openLoops--;
        return loop;
    }

    private SwitchNode BindSwitch(SwitchStatement choice)
    {
        ExpressionNode subject = Expressions.Bind(choice.Subject);
        List<(ExpressionNode? Value, int Start)> cases = [];
        List<StatementNode> body = [];
        _openSwitches++;
        foreach (Statement statement in choice.Body)
        {
            if (statement is CaseLabel label)
            {
                cases.Add((label.Value is null ? null : Expressions.Bind(label.Value), body.Count));
            }
            else
            {
                body.Add(Bind(statement));
            }
        }

        _openSwitches--;
        return new SwitchNode(context.Site(choice.Subject.Span), subject, [.. cases], new BlockNode([.. body]));
    }

    private ExpressionNode BindResult(Expression result)
    {
        ExpressionNode value = Expressions.Bind(result);
        return _returnType is null || BindingContext.FindType(_returnType) is not { } type
            ? value
            : new ConstructNode(
                context.Site(result.Span), type, [value], _returnType.IsReference || _returnType.PointerDepth > 0);
    }
}
