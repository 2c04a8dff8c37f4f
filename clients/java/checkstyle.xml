<?xml version="1.0"?>
<!DOCTYPE module PUBLIC "-//Checkstyle//DTD Checkstyle Configuration 1.3//EN"
    "https://checkstyle.org/dtds/configuration_1_3.dtd">
<module name="Checker">
  <module name="FileLength"><property name="max" value="400"/></module>
  <module name="FileTabCharacter"/>
  <module name="LineLength"><property name="max" value="120"/></module>
  <module name="TreeWalker">
    <module name="AvoidStarImport"/>
    <module name="EmptyCatchBlock"/>
    <module name="FinalClass"/>
    <module name="IllegalCatch"/>
    <!-- javac's internals change with each release, and need flags on the compiler's own JVM. -->
    <module name="IllegalImport"><property name="illegalPkgs" value="com.sun.tools, jdk.internal, sun"/></module>
    <module name="Indentation"><property name="lineWrappingIndentation" value="8"/></module>
    <module name="MethodLength"><property name="max" value="40"/></module>
    <module name="ModifierOrder"/>
    <module name="NeedBraces"/>
    <module name="OperatorWrap"/>
    <module name="RedundantImport"/>
    <module name="SimplifyBooleanExpression"/>
    <module name="StringLiteralEquality"/>
    <module name="UnusedImports"/>
    <module name="UnusedLocalVariable"/>
    <module name="VisibilityModifier"/>
    <module name="WhitespaceAfter"/>
  </module>
</module>
