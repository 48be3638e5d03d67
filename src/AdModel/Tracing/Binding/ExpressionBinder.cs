using System.Runtime.CompilerServices;
using AdModel.Diagnostics;
using AdModel.Language.Syntax;
using AdModel.Tracing.Library;

namespace AdModel.Tracing;

/// <summary>Binds expressions within one scope.</summary>
internal sealed class ExpressionBinder(BindingContext context, Scope scope)
{
    private static BuiltinTable Library => BuiltinTable.Shared;

    public ExpressionNode[] BindAll(IEnumerable<Expression> expressions) => [.. expressions.Select(Bind)];

    public Condition BindCondition(Expression test) => new(context.Site(test.Span), Bind(test));

    public ExpressionNode Bind(Expression expression) => expression switch
    {
        _ when !RuntimeHelpers.TryEnsureSufficientExecutionStack() =>
            throw new ModelException(NameMessages.TooDeep(expression.Span)),
        NumberLiteral number =>
            new ConstantNode(number.IsInteger ? Value.Integer(number.Value) : Value.Plain(number.Value)),
        CharacterLiteral character => new ConstantNode(new Value(character.Value, NumberType.Character)),
        TextLiteral text => new TextNode(text.Value),
        NameExpression name => BindName(name),
        CallExpression call => BindCall(call),
        IndexExpression index => BindIndex(index.Span, index.Target, Bind(index.Target), BindAll(index.Indices)),
        MemberExpression member =>
            RefuseMember(member) ?? new FieldNode(context.Site(member.Span), Bind(member.Target), member.Name),
        UnaryExpression unary => BindUnary(unary),
        BinaryExpression binary => BindBinary(binary),
        AssignmentExpression assignment => BindAssignment(assignment),
        ConditionalExpression choice => BindConditional(choice),
        CastExpression { Type.Name: "void" } cast => Bind(cast.Operand),
        CastExpression cast => Construct(cast.Type, [Bind(cast.Operand)], cast.Type.IsReference),
        NewExpression creation => Construct(creation.Type, BindAll(creation.Arguments), isReference: false),
        ListExpression list => new ListNode(context.Site(list.Span), BindAll(list.Items)),
        _ => context.Refuse(NameMessages.Unsupported(expression.Span, ((UnsupportedExpression)expression).What)),
    };

    /// <summary>The first value of a C++ variable.</summary>
    public ExpressionNode BindInitialiser(VariableStatement variable)
    {
        ExpressionNode[] arguments = BindAll(variable.Value is null ? variable.Arguments : [variable.Value]);
        TypeName type = variable.Type;
        if (BindingContext.IndirectionOf(type) != Indirection.None && variable.Lengths.Count == 0)
        {
            return arguments is [var target] ? target : new ConstantNode(Value.Integer(0));
        }

        if (variable.Lengths.Count == 0 || (type is { Name: "char", PointerDepth: 0 } && variable.Lengths.Count == 1))
        {
            return Construct(
                type with { PointerDepth = type.PointerDepth + variable.Lengths.Count }, arguments, type.IsReference);
        }

        return BindingContext.FindType(type) is ScalarType { Type: not NumberType.Character } element
            && type.PointerDepth == 0
            ? new PlainArrayNode(
                context.Site(variable.Span),
                element.Type,
                [.. variable.Lengths.Select(length => length is null ? null : Bind(length))],
                arguments.FirstOrDefault())
            : context.Refuse(NameMessages.Unsupported(variable.Span, $"a C array of {type.Name}"));
    }

    private ExpressionNode Construct(TypeName name, ExpressionNode[] arguments, bool isReference) =>
        BindingContext.FindType(name) is { } type
            ? new ConstructNode(context.Site(name.Span), type, arguments, isReference)
            : context.Refuse(context.UnknownType(name));

    private static string Unqualified(string name) =>
        name.StartsWith("model_parameters::", StringComparison.Ordinal)
            || name.StartsWith("model_data::", StringComparison.Ordinal)
            ? name[(name.IndexOf(':', StringComparison.Ordinal) + 2)..]
            : name;

    private ExpressionNode BindName(NameExpression name)
    {
        string plain = Unqualified(name.Name);
        if (scope.Find(plain) is { } symbol)
        {
            context.Uses.Note(symbol.Slot, name.Span);
            return symbol.Indirection == Indirection.NumberPointer
                ? context.Refuse(NameMessages.Unsupported(name.Span, $"this use of the pointer '{plain}'"))
                : symbol.Read();
        }

        if (context.Functions.TryGetValue(plain, out FunctionValue? function))
        {
            return new ConstantNode(function);
        }

        if (Library.Variables.TryGetValue(plain, out Func<Machine, Value>? read))
        {
            return new BuiltinVariableNode(context.Site(name.Span), read);
        }

        if (context.FindSkipped(name.Span, plain) is { } skipped)
        {
            return context.Refuse(skipped);
        }

        // A qualified name is part of some C++ library, not a slip of the pen.
        Diagnostic unknown = NameMessages.UnknownName(name.Span, plain, Spelling.Nearest(plain, scope.Names));
        return plain.Contains("::", StringComparison.Ordinal) ? context.Refuse(unknown) : context.Reject(unknown);
    }

    private IndexNode BindIndex(SourceSpan span, Expression written, ExpressionNode target, ExpressionNode[] indices) =>
        new(context.Site(span), written.Span, target, indices);

    private ExpressionNode BindCall(CallExpression call)
    {
        ExpressionNode[] arguments = BindAll(call.Arguments);
        if (call.Target is MemberExpression member)
        {
            ExpressionNode owner = Bind(member.Target);
            Overload[] methods = [.. (Library.Methods.GetValueOrDefault(member.Name) ?? [])
                .Where(method => method.Fewest <= arguments.Length + 1 && arguments.Length + 1 <= method.Most)];
            IndexNode index = BindIndex(call.Span, member, owner, arguments);
            return RefuseMember(member)
                ?? new MethodCallNode(context.Site(member.Span), owner, member.Name, methods, arguments, index);
        }

        return call.Target is NameExpression name && !IsVariable(Unqualified(name.Name))
            ? BindFunctionCall(call, name with { Name = Unqualified(name.Name) }, arguments)
            : arguments.Length == 0 ? context.Reject(NameMessages.NotAFunction(call.Span, call.Target.Span.Text))
            : BindIndex(call.Span, call.Target, Bind(call.Target), arguments);
    }

    /// <summary>A FUNCTION hides a global variable of its name, and any other variable hides every function.</summary>
    private bool IsVariable(string name) => scope.Find(name) is { } symbol
        ? !(symbol == context.Globals.Find(name) && context.Functions.ContainsKey(name))
        : Library.Variables.ContainsKey(name) && !Library.Functions.ContainsKey(name)
            && !context.Functions.ContainsKey(name);

    private ExpressionNode BindFunctionCall(CallExpression call, NameExpression name, ExpressionNode[] arguments)
    {
        int count = arguments.Length;
        FunctionValue? own = context.Functions.GetValueOrDefault(name.Name);
        List<Overload>? builtins = Library.Functions.GetValueOrDefault(name.Name);
        if (own is not null && own.Definitions.Exists(definition => definition.Takes(count)))
        {
            return new FunctionCallNode(context.Site(call.Span), own, arguments);
        }

        if (builtins?.Find(overload => overload.Fewest <= count && count <= overload.Most) is { } builtin)
        {
            return new BuiltinCallNode(context.Site(call.Span), name.Name, builtin.Run, arguments);
        }

        if (own is not null)
        {
            int[] counts = [.. own.Definitions.Select(definition => definition.Syntax.Parameters.Count)];
            return context.Reject(NameMessages.ArgumentCount(name.Span, name.Name, count, counts.Min(), counts.Max()));
        }

        if (builtins is not null)
        {
            return context.Refuse(NameMessages.ArgumentCount(
                name.Span,
                name.Name,
                count,
                builtins.Min(overload => overload.Fewest),
                builtins.Max(overload => overload.Most)));
        }

        IEnumerable<string> known = scope.Names.Concat(context.Functions.Keys).Concat(Library.Functions.Keys);
        return Library.Types.ContainsKey(name.Name)
            ? Construct(new TypeName(call.Span, name.Name), arguments, isReference: false)
            : context.Refuse(context.FindSkipped(name.Span, name.Name)
                ?? NameMessages.UnknownFunction(name.Span, name.Name, Spelling.Nearest(name.Name, known)));
    }

    /// <summary>A table's columns are known only when it is read; any other member can be checked now.</summary>
    private ExpressionNode? RefuseMember(MemberExpression member) =>
        Library.Methods.ContainsKey(member.Name) || member.Name == FieldNode.StandardErrors
        || context.Members.Values.Any(declared => declared.Kind.Content == Content.Table)
            ? null
            : context.Refuse(
                NameMessages.UnknownMethod(
                    member.Span, member.Name, Spelling.Nearest(member.Name, Library.Methods.Keys)));

    private ExpressionNode BindUnary(UnaryExpression unary)
    {
        if (unary.Operator == UnaryOperator.Dereference)
        {
            return unary.Operand switch
            {
                NameExpression name when scope.Find(name.Name) is { } pointer => pointer.Read(),
                BinaryExpression or UnaryExpression { Operator: >= UnaryOperator.PreIncrement } =>
                    context.Refuse(NameMessages.Unsupported(unary.Span, "pointer arithmetic")),
                var other => Bind(other),
            };
        }

        ExpressionNode operand = Bind(unary.Operand);
        int site = context.Site(unary.Span);
        return unary.Operator switch
        {
            UnaryOperator.Plus or UnaryOperator.AddressOf => operand,
            UnaryOperator.Negate => new NegateNode(site, operand),
            UnaryOperator.Not => new NotNode(site, operand),
            UnaryOperator.Complement =>
                new BinaryNode(site, BinaryOperator.BitXor, operand, new ConstantNode(Value.Integer(-1))),
            UnaryOperator.PreIncrement => new IncrementNode(site, operand, 1, givesOldValue: false),
            UnaryOperator.PreDecrement => new IncrementNode(site, operand, -1, givesOldValue: false),
            UnaryOperator.PostIncrement => new IncrementNode(site, operand, 1, givesOldValue: true),
            _ => new IncrementNode(site, operand, -1, givesOldValue: true),
        };
    }

    private ExpressionNode BindBinary(BinaryExpression binary) => binary.Operator switch
    {
        BinaryOperator.And => new ConditionalNode(
            BindCondition(binary.Left), new TruthNode(BindCondition(binary.Right)), new ConstantNode(Value.Integer(0))),
        BinaryOperator.Or => new ConditionalNode(
            BindCondition(binary.Left), new ConstantNode(Value.Integer(1)), new TruthNode(BindCondition(binary.Right))),
        BinaryOperator.Comma => new CommaNode(Bind(binary.Left), Bind(binary.Right)),
        _ => new BinaryNode(context.Site(binary.Span), binary.Operator, Bind(binary.Left), Bind(binary.Right)),
    };

    private ConditionalNode BindConditional(ConditionalExpression choice) =>
        new(BindCondition(choice.Condition), Bind(choice.WhenTrue), Bind(choice.WhenFalse))
        {
            IsReal = IsReal(choice.WhenTrue) || IsReal(choice.WhenFalse),
        };

    /// <summary>Whether C++ would give the expression a real type, as far as declarations tell.</summary>
    private bool IsReal(Expression expression) => expression switch
    {
        NumberLiteral number => !number.IsInteger,
        NameExpression name => scope.Find(name.Name)?.IsReal ?? name.Name.StartsWith("M_", StringComparison.Ordinal),
        CallExpression { Target: NameExpression name } call when scope.Find(name.Name) is null =>
            context.Functions.TryGetValue(name.Name, out FunctionValue? own)
                ? BindingContext.IsReal(own.Definitions[0].Syntax.ReturnType)
                : name.Name is "double" or "exp" or "mfexp" or "log" or "sqrt" or "pow" or "fabs" or "mean"
                    || (name.Name != "int" && call.Arguments.Any(IsReal)),
        CallExpression call => IsReal(call.Target),
        IndexExpression index => IsReal(index.Target),
        CastExpression cast => BindingContext.IsReal(cast.Type),
        UnaryExpression unary => unary.Operator != UnaryOperator.Not && IsReal(unary.Operand),
        BinaryExpression { Operator: <= BinaryOperator.ElementDivide } binary =>
            IsReal(binary.Left) || IsReal(binary.Right),
        ConditionalExpression choice => IsReal(choice.WhenTrue) || IsReal(choice.WhenFalse),
        _ => false,
    };

    private ExpressionNode BindAssignment(AssignmentExpression assignment) =>
        assignment is { Operator: null, Target: NameExpression name }
        && scope.Find(name.Name) is { Indirection: not Indirection.None } pointer
            ? new RebindNode(pointer.Slot, Bind(assignment.Value))
            : assignment.Target is CallExpression { Target: NameExpression function } && !IsVariable(function.Name)
                && Library.Functions.ContainsKey(function.Name) && !context.Functions.ContainsKey(function.Name)
                ? context.Refuse(NameMessages.AssignsToCopy(assignment.Target.Span, function.Name))
                : new AssignmentNode(
                    context.Site(assignment.Span),
                    assignment.Operator,
                    Bind(assignment.Target),
                    Bind(assignment.Value));
}
