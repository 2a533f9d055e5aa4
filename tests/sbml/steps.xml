<?xml version="1.0" encoding="UTF-8"?>
<!-- Invented for the tests. The clock is a compartment, and the others are areas under steps. -->
<sbml xmlns="http://www.sbml.org/sbml/level3/version2/core" level="3" version="2">
  <model id="steps">
    <listOfParameters>
      <parameter id="clock" value="0" constant="false"/>
      <parameter id="factorials" value="0" constant="false"/>
      <parameter id="either" value="0" constant="false"/>
    </listOfParameters>
    <listOfRules>
      <rateRule variable="clock">
        <math xmlns="http://www.w3.org/1998/Math/MathML"><cn>1</cn></math>
      </rateRule>
      <rateRule variable="factorials">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply><factorial/><apply><ceiling/><ci>clock</ci></apply></apply>
        </math>
      </rateRule>
      <rateRule variable="either">
        <math xmlns="http://www.w3.org/1998/Math/MathML">
          <apply>
            <xor/>
            <apply><gt/><ci>clock</ci><cn>1</cn></apply>
            <apply><gt/><ci>clock</ci><cn>3</cn></apply>
          </apply>
        </math>
      </rateRule>
    </listOfRules>
  </model>
</sbml>
