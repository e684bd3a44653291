using System.Xml.Linq;

namespace ActorReplicas.Reports;

/// <summary>Results as JUnit XML, which CI servers list test by test.</summary>
internal sealed class JUnitSuite(string name)
{
    private readonly List<XElement> _cases = [];

    public void Pass(string test, params IEnumerable<string> output) => Add(test, null, output);

    /// <summary>The first line of the details is the short message that a server shows in its list.</summary>
    public void Fail(string test, string type, string details, params IEnumerable<string> output) => Add(
        test,
        new XElement("failure", Attribute("type", type), Attribute("message", details.Split('\n')[0]), Text(details)), output);

    /// <summary>For what was not put to the test, which must not show as a pass.</summary>
    public void Skip(string test, string reason) => Add(test, new XElement("skipped", Attribute("message", reason)), []);

    public static void Write(TextWriter writer, params IReadOnlyList<JUnitSuite> suites)
    {
        writer.WriteLine("""<?xml version="1.0" encoding="utf-8"?>""");
        writer.WriteLine(new XElement(
            "testsuites", Counts([.. suites.SelectMany(suite => suite._cases)]), suites.Select(suite => suite.ToXml())));
    }

    private static XAttribute[] Counts(List<XElement> cases) =>
        [new("tests", cases.Count), new("failures", cases.Elements("failure").Count()), new("errors", 0)];

    private static XAttribute Attribute(string key, string value) => new(key, Html.Printable(value));

    private static XText Text(string text) => new(Html.Printable(text));

    private XElement ToXml() => new(
        "testsuite", Attribute("name", name), Counts(_cases),
        new XAttribute("skipped", _cases.Elements("skipped").Count()), _cases);

    private void Add(string test, XElement? outcome, IEnumerable<string> output) => _cases.Add(new XElement(
        "testcase", Attribute("classname", name), Attribute("name", test), outcome,
        string.Join('\n', output) is { Length: > 0 } lines ? new XElement("system-out", Text(lines)) : null));
}
