<?xml version="1.0" encoding="UTF-8"?>
<bean type="com.opengamma.strata.examples.report.TradeList">
 <trades>
  <item type="com.opengamma.strata.product.swap.SwapTrade">
   <info>
    <id>desk~1</id>
    <attributes><entry key="description">Five years, fixed against overnight</entry></attributes>
   </info>
   <product>
    <legs>
     <item type="com.opengamma.strata.product.swap.RateCalculationSwapLeg">
      <payReceive>Pay</payReceive>
      <accrualSchedule>
       <startDate>2026-03-02</startDate>
       <endDate>2031-03-02</endDate>
       <frequency>P12M</frequency>
       <businessDayAdjustment><convention>Following</convention><calendar>EUTA</calendar></businessDayAdjustment>
      </accrualSchedule>
      <paymentSchedule>
       <paymentFrequency>P12M</paymentFrequency>
       <paymentRelativeTo>PeriodEnd</paymentRelativeTo>
       <paymentDateOffset>
        <days>1</days>
        <calendar>EUTA</calendar>
        <adjustment><convention>Following</convention><calendar>EUTA</calendar></adjustment>
       </paymentDateOffset>
       <compoundingMethod>None</compoundingMethod>
      </paymentSchedule>
      <notionalSchedule>
       <currency>EUR</currency>
       <amount><initialValue>2.5E7</initialValue></amount>
      </notionalSchedule>
      <calculation type="com.opengamma.strata.product.swap.FixedRateCalculation">
       <dayCount>Act/360</dayCount>
       <rate><initialValue>0.031</initialValue></rate>
      </calculation>
     </item>
     <item type="RateCalculationSwapLeg">
      <payReceive>Receive</payReceive>
      <accrualSchedule>
       <startDate>2026-03-02</startDate>
       <endDate>2031-03-02</endDate>
       <frequency>P3M</frequency>
       <businessDayAdjustment><convention>Following</convention><calendar>EUTA</calendar></businessDayAdjustment>
      </accrualSchedule>
      <paymentSchedule>
       <paymentFrequency>P3M</paymentFrequency>
       <paymentRelativeTo>PeriodEnd</paymentRelativeTo>
       <paymentDateOffset>
        <days>1</days>
        <calendar>EUTA</calendar>
        <adjustment><convention>Following</convention><calendar>EUTA</calendar></adjustment>
       </paymentDateOffset>
       <compoundingMethod>None</compoundingMethod>
      </paymentSchedule>
      <notionalSchedule>
       <currency>EUR</currency>
       <amount><initialValue>2.5E7</initialValue></amount>
      </notionalSchedule>
      <calculation type="com.opengamma.strata.product.swap.OvernightRateCalculation">
       <dayCount>Act/360</dayCount>
       <index>EUR-ESTR</index>
       <accrualMethod>Compounded</accrualMethod>
       <negativeRateMethod>AllowNegative</negativeRateMethod>
       <rateCutOffDays>0</rateCutOffDays>
      </calculation>
     </item>
    </legs>
   </product>
  </item>
 </trades>
</bean>
