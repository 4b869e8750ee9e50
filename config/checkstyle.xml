<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<!-- Layout is the formatter's job; these rules cover what it cannot see. -->
<module name="Checker">
  <module name="FileLength">
    <property name="max" value="500"/>
  </module>
  <module name="JavadocPackage"/>
  <module name="SuppressionSingleFilter">
    <property name="checks" value="JavadocPackage|MissingJavadoc.*|HideUtilityClassConstructor"/>
    <property name="files" value="[\\/]src[\\/]test[\\/]"/>
  </module>
  <module name="SuppressionSingleFilter">
    <property name="checks" value="MissingJavadocMethod"/>
    <property name="files" value="[\\/](internal|benchmarks|demo-app)[\\/]"/>
  </module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="UnusedImports"/>
    <module name="RedundantImport"/>
    <module name="IllegalImport"/>
    <module name="NeedBraces"/>
    <module name="EmptyCatchBlock"/>
    <module name="EqualsHashCode"/>
    <module name="FallThrough"/>
    <module name="ModifierOrder"/>
    <module name="OneStatementPerLine"/>
    <module name="OneTopLevelClass"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="SimplifyBooleanReturn"/>
    <module name="StringLiteralEquality"/>
    <module name="TypeName"/>
    <module name="MethodName"/>
    <module name="MemberName"/>
    <module name="ConstantName"/>
    <module name="LocalVariableName"/>
    <module name="MethodLength">
      <property name="max" value="70"/>
    </module>
    <module name="MissingJavadocType"/>
    <module name="MissingJavadocMethod">
      <property name="allowMissingPropertyJavadoc" value="true"/>
      <property name="allowedAnnotations" value="Override,Bean"/>
    </module>
    <!-- A check of the message alone also passes for a NullPointerException that happens to hold the words. -->
    <module name="MatchXpath">
      <property name="id" value="ExceptionType"/>
      <property name="query" value="//METHOD_CALL[IDENT[@text = 'assertThatThrownBy'] or DOT/IDENT[@text = 'assertThatThrownBy']]
          [not((if (../IDENT[@text = 'as']) then ../../../IDENT else ../IDENT)
              [@text = ('isInstanceOf', 'isExactlyInstanceOf', 'isInstanceOfSatisfying', 'isSameAs')])]"/>
      <message key="matchxpath.match" value="Name the type of the exception: follow assertThatThrownBy with isInstanceOf."/>
    </module>
    <!-- Prerequisites.require fails in a strict run, where a bare assumption or @Disabled would skip unseen. -->
    <module name="MatchXpath">
      <property name="id" value="Skip"/>
      <property name="query" value="/*/*[self::IMPORT or self::STATIC_IMPORT]//IDENT[@text = ('Assumptions', 'Disabled')]
          [not(//STRING_LITERAL[@text = 'modelstore.test.strict'])]"/>
      <message key="matchxpath.match" value="No test may skip under modelstore.test.strict. Use Prerequisites.require."/>
    </module>
    <module name="TodoComment">
      <property name="format" value="TODO|FIXME"/>
    </module>
  </module>
</module>
